// Each case builds its input for a size, and returns the work to measure. The work checks its result,
// and returns it where the heap that it holds is of interest.
import assert from 'node:assert/strict';
import { crc32 } from 'node:zlib';
import { DataFormat, PrefixStyle, recordOf, RuntimeTypeModel, surrogate } from 'protocontract';

export const MiB = 2 ** 20;

class Tree {}
class Branch extends Tree {}

/** Some cases fill nine tenths of a small heap, which the default `maxMemory` would refuse. */
const modelOf = (compile) => RuntimeTypeModel.create({ compile, maxMemory: Infinity });

function serializerOf(compile, { extensible = false, hasSubType = false } = {}) {
  const model = modelOf(compile);
  const tree = model
    .add(Tree, false, { extensible })
    .add(1, 'child', () => Tree)
    .add(2, 'numbers', ['int32'])
    .add(3, 'data', 'bytes')
    .add(4, 'grouped', () => Tree, { dataFormat: DataFormat.Group })
    .add(5, 'typed', Int32Array);
  if (hasSubType) tree.addSubType(10, Branch);
  return model.for(Tree);
}

const repeat = (bytes, count) => Buffer.alloc(bytes.length * count, Buffer.from(bytes));

function* chunksOf(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function count(items) {
  let total = 0;
  while (!(await items.next()).done) total++;
  return total;
}

/** 500 messages of the given depth, with ten numbers at each level. */
const nesting = (key, options) => (compile, depth) => {
  const trees = serializerOf(compile, options);
  let tree;
  for (let level = 0; level < depth; level++) tree = { [key]: tree, numbers: Array(10).fill(1) };
  const bytes = trees.serialize(tree);
  return () => {
    for (let run = 0; run < 500; run++) assert.ok(trees.deserialize(bytes)[key]);
  };
};

const fields = (bytes, check, options) => (compile, size) => {
  const trees = serializerOf(compile, options);
  const input = repeat(bytes, size);
  return () => assert.ok(check(trees.deserialize(input), size, trees));
};

/** Groups that are never closed, with 2,000 unknown fields for each at the bottom. */
function unclosedGroups(compile, depth) {
  const trees = serializerOf(compile, { hasSubType: true });
  const input = Buffer.concat([repeat([0x23], depth), repeat([0x78, 1], depth * 2000)]);
  return () => assert.throws(() => trees.deserialize(input), { code: 'TRUNCATED' });
}

/** `damage` gives `size` bytes that hold no record. One good record follows them. */
const damagedLog = (damage) => (compile, size) => {
  const trees = serializerOf(compile);
  const record = trees.serializeRecord({ data: Buffer.alloc(100) });
  const log = Buffer.concat([damage(size, record), record]);
  return async () => {
    const items = trees.deserializeRecords(chunksOf(log, 65536), { onDamage() {} });
    assert.equal(await count(items), 1);
  };
};

function falseHeaders(size, record) {
  const header = Buffer.from(record.subarray(0, 16));
  header.writeUInt32LE(size >>> 1, 4);
  header.writeUInt32LE(crc32(header.subarray(0, 12)), 12);
  return Buffer.alloc(size, header);
}

const oneMessage = (chunkSize) => (compile, size) => {
  const trees = serializerOf(compile);
  const frame = trees.serializeWithLengthPrefix({ data: Buffer.alloc(size) }, PrefixStyle.Base128);
  return async () => {
    const items = trees.deserializeStream(chunksOf(frame, chunkSize), PrefixStyle.Base128);
    assert.equal(await count(items), 1);
  };
};

/** A list of messages of one field each, whose number is known or not. No two neighbours are equal. */
const extensibleList = (tag) => (compile, size) => {
  class Item {}
  const model = modelOf(compile);
  model.add(Item, false, { extensible: true }).add(1, 'id', 'int32');
  const lists = model.for([Item]);
  const input = repeat([0x0a, 2, tag, 0], size / 4);
  for (let at = 3; at < size; at += 4) input[at] = 1 + (at % 127);
  return () => {
    const items = lists.deserialize(input);
    assert.equal(items.length, size / 4);
    assert.deepEqual(lists.serialize(items.slice(-1)), input.subarray(-4));
    return items;
  };
};

const records = (readerOf) => (compile, size) => {
  const read = readerOf(compile, Array(size).fill({ counts: { 1000: 1 } }));
  return () => {
    const items = read();
    assert.equal(items[size - 1].counts[1000], 1);
    return items;
  };
};

function recordsFromProtobuf(compile, items) {
  class Item {}
  const model = modelOf(compile);
  model.add(Item, false).add(1, 'counts', recordOf('int32'));
  const lists = model.for([Item]);
  const input = lists.serialize(items);
  return () => lists.deserialize(input);
}

function recordsFromJson(_, items) {
  const text = JSON.stringify(items);
  return () => JSON.parse(text);
}

/** Each repeat merges into the value so far, which is converted both ways. The limit ends a long run. */
function surrogateRepeats(compile, size) {
  class Wire {}
  class Holder {}
  const model = modelOf(compile);
  model.add(Wire, false).add(1, 'items', ['int32']);
  const numbers = surrogate(Wire, {
    toWire: (items) => Object.assign(new Wire(), { items: [...items] }),
    fromWire: ({ items }) => [...items],
  });
  model.add(Holder, false).add(1, 'numbers', numbers);
  const input = repeat([0x0a, 2, 0x08, 1], size / 4);
  return () => {
    try {
      assert.equal(model.deserialize(Holder, input).numbers.length, size / 4);
    } catch (error) {
      if (error.code !== 'MAX_ELEMENTS') throw error;
    }
  };
}

/** Inputs that could cost far more than their size, each before its control. They also run in a small heap. */
export const COSTLY_CASES = {
  'messages with an unknown field each': [12e6, 'bytes', extensibleList(0x78)],
  'control: the field is known': [12e6, 'bytes', extensibleList(0x08)],
  'records with the key "1000"': [1e5, 'records', records(recordsFromProtobuf)],
  'control: JSON.parse': [1e5, 'records', records(recordsFromJson)],
  'repeats of a surrogate, until MAX_ELEMENTS': [5e5, 'bytes', surrogateRepeats],
};

/** By title: the tenfold size, its unit, and the case. */
export const CASES = {
  'stream of 1 KiB messages': [
    1000 * MiB,
    'bytes',
    (compile, size) => {
      const trees = serializerOf(compile);
      const messages = Math.ceil(size / 1024);
      const tree = { data: Buffer.alloc(1019) };
      const block = repeat(trees.serializeWithLengthPrefix(tree, PrefixStyle.Base128), 64);
      const blocks = Math.ceil(messages / 64);
      function* source() {
        for (let index = 0; index < blocks; index++) yield* chunksOf(block, 40_000);
      }
      return async () =>
        assert.equal(
          await count(trees.deserializeStream(source(), PrefixStyle.Base128)),
          blocks * 64,
        );
    },
  ],
  'one message in 1 KiB chunks': [64 * MiB, 'bytes', oneMessage(1024)],
  // The control: only the larger size needs fresh memory, which costs the same with few chunks.
  'one message in 1 MiB chunks': [64 * MiB, 'bytes', oneMessage(MiB)],
  'nested messages': [500, 'levels', nesting('child')],
  'nested groups in a hierarchy': [500, 'levels', nesting('grouped', { hasSubType: true })],
  'unclosed groups in a hierarchy': [500, 'levels', unclosedGroups],
  'repeats of a sub-message with a list': [
    2e6,
    'fields',
    fields([0x0a, 2, 0x10, 1], (tree, size) => tree.child.numbers.length === size),
  ],
  'repeats of a sub-message with a typed array': [
    2e6,
    'fields',
    fields([0x0a, 2, 0x28, 1], (tree, size) => tree.child.typed.length === size),
  ],
  'unknown fields, skipped': [1e7, 'fields', fields([0x78, 1], (tree) => tree instanceof Tree)],
  'unknown fields, kept': [
    4e6,
    'fields',
    fields([0x78, 1], (tree, size, trees) => trees.measure(tree) === size * 2, {
      extensible: true,
    }),
  ],
  'log of torn records': [
    40 * MiB,
    'bytes',
    damagedLog((size, record) => Buffer.alloc(size, record.subarray(0, 50))),
  ],
  'log of false markers': [
    40 * MiB,
    'bytes',
    damagedLog((size, record) => Buffer.alloc(size, record.subarray(0, 4))),
  ],
  'log of valid headers with long lengths': [4 * MiB, 'bytes', damagedLog(falseHeaders)],
};
