import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

// Set SHOP_URL if the service runs elsewhere.
const target = process.env.SHOP_URL ?? 'http://localhost:5000';

export default defineConfig({
  plugins: [react()],
  server: { proxy: { '/Shop.Orders': target } },
});
