import assert from 'node:assert/strict';
import { produce, setUseStrictShallowCopy } from 'immer';
import { copyWith, Serializer } from 'protocontract';
import { Cart } from './cart.js';
import { cart, store } from './store.js';

console.error = (message) => assert.fail(message);
const hexOf = (value: Cart) => Serializer.serialize(value).toString('hex');
// The item 'a', and a field 2 that Cart does not know.
const received = Serializer.deserialize(Cart, Buffer.from('0a01611007', 'hex'));
const withB = () => produce(received, (draft) => void draft.items.push('b'));

store.dispatch(cart.actions.load(received));
store.dispatch(cart.actions.add('b'));
assert.ok(store.getState() instanceof Cart);
assert.equal(hexOf(store.getState()), '0a01610a01621007');
assert.equal(hexOf(withB()), '0a01610a01621007');
assert.equal(hexOf(copyWith(store.getState(), { items: [] })), '1007');
assert.equal(hexOf(produce(received, (draft) => copyWith(draft, { items: [] }))), '1007');
assert.equal(hexOf(received), '0a01611007');

// The setting is needed.
setUseStrictShallowCopy(false);
assert.equal(hexOf(withB()), '0a01610a0162');
