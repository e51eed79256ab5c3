import assert from 'node:assert/strict';
import { Window } from 'happy-dom';
import { create } from 'protocontract';
import { act, StrictMode } from 'react';
import { Basket } from './basket.js';
import { Cart } from './cart.js';

const window = new Window();
const { document, navigator } = window;
Object.assign(globalThis, { window, document, IS_REACT_ACT_ENVIRONMENT: true });
globalThis.navigator ??= navigator as never;
console.error = (message) => assert.fail(message);
const { createRoot } = await import('react-dom/client');

const initial = create(Cart, { items: ['milk'] });
const root = createRoot(document.body.appendChild(document.createElement('div')) as never);
// Strict mode runs each update twice, which shows one that changes the old state.
await act(() =>
  root.render(
    <StrictMode>
      <Basket initial={initial} />
    </StrictMode>,
  ),
);
const button = document.querySelector('button')!;
for (const expected of ['2 items', '3 items']) {
  await act(() => button.click());
  assert.equal(button.textContent, expected);
}
assert.deepEqual(initial.items, ['milk']);
await act(() => root.unmount());
await window.happyDOM.close();
