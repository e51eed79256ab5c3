// Prints, as JSON, the heap that a list of each kind holds for each item, and how many items the
// default limits let one message have. Each item is as short as its kind allows without being shared.
import assert from 'node:assert/strict';
import { mapOf, recordOf, RuntimeTypeModel } from 'protocontract';
import { usedBytes } from './memory.mjs';

const [MAX_ELEMENTS, MAX_MESSAGE_SIZE, ITEMS] = [16e6, 256 * 2 ** 20, 100_000];
const compile = process.argv[2];

/** A contract with members of these types, which an empty message leaves at their initial values. */
const contract = (types, options) => (model) => {
  const members = types.map((type, index) => [index + 1, `member${index}`, type]);
  // As in a declared class, the constructor names each member, so that V8 makes room for them.
  const Item = new Function(
    `return class Item { ${members.map(([, key]) => `${key};`).join('')} }`,
  )();
  const declared = model.add(Item, false, options);
  for (const member of members) declared.add(...member);
  return [Item];
};

const times = (count, type) => Array(count).fill(type);
const field = (...bytes) => [0x0a, bytes.length, ...bytes];
const threeBytes = (index) => [(index & 127) | 128, ((index >> 7) & 127) | 128, 1 + (index >> 14)];
const letters = (index) => [0, 5, 10, 15].map((shift) => 65 + ((index >> shift) & 31));

/** By title: the member's type, and the bytes of the item at an index. */
const KINDS = {
  int32: [() => ['int32'], (index) => [0x08, ...threeBytes(index)]],
  int64: [() => ['int64'], (index) => [0x08, ...threeBytes(index + 2 ** 20)]],
  string: [() => ['string'], (index) => field(...letters(index))],
  datetime: [() => ['datetime'], () => field()],
  bytes: [() => ['bytes'], (index) => field(index & 255)],
  'Map entry': [() => mapOf('string', 'int32'), (index) => field(...field(...letters(index)))],
  'record entry': [() => recordOf('int32'), (index) => field(...field(...letters(index)))],
  'message with an unknown field': [
    contract(['int32'], { extensible: true }),
    (index) => field(0x78, index & 127),
  ],
  'empty message of 4 numbers': [contract(times(4, 'int32')), () => field()],
  'empty message of 40 numbers': [contract(times(40, 'int32')), () => field()],
  'empty message of 10 lists': [contract(times(10, ['int32'])), () => field()],
  'empty message of 10 Maps': [contract(times(10, mapOf('int32', 'int32'))), () => field()],
};

function readerOf(typeOf, options) {
  class Holder {}
  const model = RuntimeTypeModel.create({ compile, ...options });
  const type = typeOf(model);
  model.add(Holder, false).add(1, 'items', type);
  return (bytes) => model.deserialize(Holder, bytes).items;
}

const inputOf = (itemAt, count) =>
  Buffer.from(Array.from({ length: count }, (_, at) => itemAt(at)).flat());

/** How much one item counts towards `maxElements`, found by trying. */
function elementsPerItem(typeOf, itemAt) {
  const input = inputOf(itemAt, 100);
  for (let elements = 1; ; elements++) {
    try {
      readerOf(typeOf, { maxElements: 100 * elements + 50 })(input);
      return elements;
    } catch (error) {
      if (error.code !== 'MAX_ELEMENTS') throw error;
    }
  }
}

function measure([title, [typeOf, itemAt]]) {
  const read = readerOf(typeOf);
  const input = inputOf(itemAt, ITEMS);
  read(inputOf(itemAt, 100));
  const before = usedBytes();
  const items = read(input);
  const heldPerItem = (usedBytes() - before) / ITEMS;
  assert.equal(items.size ?? Object.keys(items).length, ITEMS);
  const wirePerItem = input.length / ITEMS;
  const mostItems = Math.min(
    MAX_ELEMENTS / elementsPerItem(typeOf, itemAt),
    MAX_MESSAGE_SIZE / wirePerItem,
  );
  return { title, wirePerItem, heldPerItem, mostItems };
}

console.log(JSON.stringify(Object.entries(KINDS).map(measure)));
