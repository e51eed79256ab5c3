// A service with authentication, a health check, reflection and a graceful shutdown, and a client
// that refreshes its token and shows a field's error.
//
//   npx tsx examples/grpc-service/main.ts
import { Client, credentials } from '@grpc/grpc-js';
import { randomUUID } from 'node:crypto';
import { accountsAt, showFieldErrors } from './client.js';
import { isServing, listServices } from './probes.js';
import { start } from './server.js';

// This stands in for an identity provider.
const users = new Map<string, string>();
async function signIn() {
  console.log('signing in');
  const token = `Bearer ${randomUUID()}`;
  users.set(token, 'ada');
  return token;
}

async function main() {
  const server = await start((token) => users.get(token));
  const connection = new Client(`127.0.0.1:${server.port}`, credentials.createInsecure());
  console.log('serving:', await isServing(connection));
  console.log('services:', String(await listServices(connection)));

  const accounts = accountsAt(connection, signIn);
  await accounts.changeEmail({ email: 'ada' }).catch(showFieldErrors);
  await accounts.changeEmail({ email: 'ada@example.com' });

  users.clear();
  console.log('the token has expired');
  const profiles = await Promise.all([accounts.profile(), accounts.profile()]);
  for (const { user, email } of profiles) console.log(`${user}: ${email}`);

  await server.stop();
  console.log('stopped');
  connection.close();
}

void main();
