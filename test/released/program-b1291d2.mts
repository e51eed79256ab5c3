// A program of a user of the release b1291d2. It also passes on that release. The expected bytes
// follow from the specification.
import assert from 'node:assert/strict';
import {
  create,
  fromConfluent,
  getExtension,
  PrefixStyle,
  Serializer,
  streamItems,
  toConfluent,
  whichOneof,
  type Class,
} from 'protocontract';
import { createClientWithModel } from 'protocontract/grpc-web';
import { fromJson, toJson } from 'protocontract/json';
import * as runtime from 'protocontract/precompiled';
import { getProto } from 'protocontract/schema';
import * as imported from './b1291d2/importer/decorators/index.js';
import * as importedErasable from './b1291d2/importer/erasable/index.js';
import * as initials from './b1291d2/importer/erasable/initials.js';
import { Base } from './b1291d2/plugin/decorators/ext/base.js';
import * as extra from './b1291d2/plugin/decorators/ext/extra.js';
import * as net from './b1291d2/plugin/decorators/net/shapes.js';
import { Counter } from './b1291d2/plugin/decorators/rpc/counter.js';
import * as shop from './b1291d2/plugin/decorators/shop/order.js';
import * as baseErasable from './b1291d2/plugin/erasable/ext/base.js';
import * as extraErasable from './b1291d2/plugin/erasable/ext/extra.js';
import * as counterErasable from './b1291d2/plugin/erasable/rpc/counter.js';
import * as shopErasable from './b1291d2/plugin/erasable/shop/order.js';
import * as own from './b1291d2/precompiled/contracts.js';
import { model as fromImporter } from './b1291d2/precompiled/from-importer.js';
import { model as fromPlugin } from './b1291d2/precompiled/from-plugin.js';
import { model, PaymentSerializer } from './b1291d2/precompiled/model.js';

const { Absences, Account, Circle, Drawing, Note, Patch, Payment, Point, Ring, Shape } = own;
const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');

/** The module and the default model write the same bytes, and read the same value from them. */
function check(compiled: runtime.PrecompiledModel, value: object, expected?: string): void {
  const bytes = expected === undefined ? Serializer.serialize(value) : hex(expected);
  assert.deepEqual(compiled.serialize(value), bytes);
  assert.deepEqual(Serializer.serialize(value), bytes);
  const type = value.constructor as Class;
  // Twice is a merge.
  for (const input of [bytes, Buffer.concat([bytes, bytes])]) {
    assert.deepEqual(compiled.deserialize(type, input), Serializer.deserialize(type, input));
  }
}

async function all<T>(items: AsyncIterable<T>): Promise<T[]> {
  const list: T[] = [];
  for await (const item of items) list.push(item);
  return list;
}

// Subtypes, as messages and as groups. An abstract base refuses a subtype that it does not know.
const ring = create(Ring, { id: 1, radius: 2, holes: [3] });
check(model, ring, '5206 5a020803 0802 0801');
check(model, create(own.Square, { id: 1, side: 2 }), '63 0802 64 0801');
assert.deepEqual(model.deserialize(Shape, hex('5206 5a020803 0802 0801')), ring);
assert.throws(() => model.deserialize(Shape, hex('6a00 0801')), { code: 'UNEXPECTED_SUBTYPE' });

// Guards.
check(model, Object.assign(new Patch(), { note: ' ', sizes: [0] }), '');
check(model, create(Patch, { stock: 0, note: 'a', sizes: [1] }), '0800 120161 1801');
assert.deepEqual(model.for(Patch).serialize({ stock: 0 }), hex('0800'));
assert.equal(model.deserialize(Patch, hex('0800')).stockSpecified, true);
assert.equal(model.deserialize(Patch, hex('')).stock, 7);

// Oneofs.
check(model, create(Payment, { cash: 0 }), '1000');
const payment = PaymentSerializer.deserialize(hex('0a0161 1005'));
assert.deepEqual([payment.card, payment.cash], [undefined, 5]);
assert.equal(whichOneof(payment, 'method'), 'cash');
assert.throws(() => PaymentSerializer.serialize({ card: 'a', cash: 1 }), { code: 'INVALID_VALUE' });

// Once it has its samples, a reader no longer runs a pure constructor.
check(model, create(Point, { x: -1, tags: ['a'] }), '0801 12066f726967696e 1a0161');
const before = own.constructed.points;
const [first, second] = [0, 1].map(() => model.deserialize(Point, hex('')));
assert.equal(own.constructed.points, before);
assert.deepEqual({ ...first }, { x: 0, label: 'origin', tags: [] });
assert.notEqual(first.tags, second.tags);
assert.equal(model.deserialize(own.Skipped, hex('')).text, undefined);

// Callbacks, and the unknown fields of an extensible class.
const note = model.deserialize(Note, hex('0a0161 a00601'));
assert.deepEqual(model.serialize(note), hex('0a0161 a00601'));
assert.deepEqual(note.calls, ['beforeReading', 'afterReading', 'beforeWriting', 'afterWriting']);
assert.equal(getExtension(note, 100, 'int32'), 1);
assert.deepEqual(model.serialize(model.deserialize(Shape, hex('5200 a00601'))), hex('5200 a00601'));

// Absent values, and the other types.
check(model, new Absences(), '2000');
check(
  model,
  create(Absences, { optional: 0, nullable: 0, timeout: 0, answers: [null, 1], tags: [] }),
  '0800 1000 1800 2000 2a00 2a020801 3200',
);
check(model, create(own.Plain, { count: 1 }), '0d01000000');
const drawing = create(Drawing, {
  shapes: [ring],
  points: new Map([[1, new Point()]]),
  counts: { a: 2n ** 40n },
  tags: new Set(['a']),
  mood: own.Mood.Glad,
  moodName: 'Glad',
  serial: '-1',
  weights: Float32Array.of(1, 2),
  source: new URL('a:b'),
  extra: create(Payment, { card: 'a' }),
  size: 2 ** 40,
  pair: [1, 'a'],
  drawn: new Date(1e12),
  key: '00112233-4455-6677-8899-aabbccddeeff',
  price: '2.50',
  thumbnail: Buffer.of(1),
  steps: [-1n, 1n],
  paid: { cash: 1 },
  day: '2020-01-02',
  time: '03:04:05',
  took: 7n,
  seen: new Date(1e12),
  isDone: true,
  scale: 0.5,
});
check(model, drawing);
const drawn = model.serialize(drawing);
assert.deepEqual(model.deserialize(Drawing, drawn), drawing);
const outline = model.deserialize(own.Outline, drawn);
assert.deepEqual([outline.mood, outline.shapes[0].id, 'price' in outline], [1, 1, false]);

// The module keeps the limits that it was compiled with.
const tooMany = hex('0a025200'.repeat(1001));
assert.throws(() => model.deserialize(own.Shapes, tooMany), { code: 'MAX_ELEMENTS' });
const tooLong = Serializer.serialize(create(Note, { text: 'a'.repeat(1_100_000) }));
assert.throws(() => model.deserialize(Note, tooLong), { code: 'MAX_MEMORY' });

// withValues.
const values = runtime.withValues(model);
assert.ok(values.create(Drawing, { paid: { cash: 1 } }).paid instanceof Payment);
assert.equal(values.create(Patch, { stock: 0 }).stockSpecified, true);
assert.deepEqual(values.serialize(values.copyWith(payment, { card: 'a' })), hex('0a0161'));
assert.deepEqual(values.serialize(values.copyWith(note, { text: 'b' })), hex('0a0162 a00601'));
assert.equal(values.equals(drawing, values.deserialize(Drawing, drawn)), true);
assert.equal(values.equals(ring, values.copyWith(ring, { holes: [] })), false);
const account = model.deserialize(Account, hex('0801 120161'));
const copy = values.copyWith(account, { owner: 'b' });
assert.deepEqual([account.describe(), copy.describe()], ['a: 1', 'b: 1']);

// withFraming.
const framing = runtime.withFraming(model);
const circle = create(Circle, { id: 1 });
assert.deepEqual(framing.deepClone(drawing), drawing);
assert.deepEqual(framing.merge(create(Point, { tags: ['a'] }), hex('1a0162')).tags, ['a', 'b']);
assert.deepEqual(framing.serializeItems([circle], PrefixStyle.Base128), hex('04 5200 0801'));
const log = [framing.serializeRecord(ring), hex('00'), framing.serializeRecord(circle)];
const lost: number[] = [];
const onDamage = ({ length }: { length: number }) => lost.push(length);
const shapes: own.Shape[] = await all(framing.deserializeRecords(Shape, log, { onDamage }));
assert.deepEqual([shapes, lost], [[ring, circle], [1]]);
const produced = toConfluent(Shape, circle, 7, [0], { model: framing });
assert.deepEqual(produced, hex('00 00000007 00 5200 0801'));
const consumed = fromConfluent(Shape, produced, { model: framing });
const header: [number, number[]] = [consumed.schemaId, consumed.messageIndexes];
assert.deepEqual([consumed.value, header], [circle, [7, [0]]]);
assert.deepEqual(await all(streamItems(Drawing, 'shapes', drawn)), [ring]);

// Services, of a module's own and of the plugin. `fetch` is a stub, so nothing is sent.
const status = Buffer.from('\x80\0\0\0\x0egrpc-status: 0', 'latin1');
function answering(path: string, request: string, response: string) {
  const frame = (body: string) => Buffer.from([0, 0, 0, 0, hex(body).length, ...hex(body)]);
  const fetch = async (url: string, init: RequestInit) => {
    assert.equal(url, `http://127.0.0.1/${path}`);
    assert.deepEqual(Buffer.from(await new Response(init.body).arrayBuffer()), frame(request));
    const headers = { 'content-type': 'application/grpc-web+proto' };
    return new Response(Buffer.concat([frame(response), status]), { headers });
  };
  return { baseUrl: 'http://127.0.0.1', fetch };
}
const find = answering('art.Gallery/Find', '0805', '2801');
assert.equal((await createClientWithModel(own.Gallery, model, find).find(5)).mood, 1);
const halve = answering('rpc.v1.Counter/Halve', '0804', '0802');
const counter = createClientWithModel(Counter, fromPlugin, halve);
assert.equal((await counter.halve({ value: 4n })).value, 2n);
assert.match(
  getProto(counterErasable.Counter),
  /rpc count_down ?\(Count\) returns \(stream Count\)/,
);

// What the plugin wrote.
const order = '0807 2a00 420101 5a0408011001 620161';
const init = { lines: [{}], history: [1], card: 'a' };
check(fromPlugin, create(shop.Order, { ...init, id: 7n, flags: new Map([[1n, true]]) }), order);
const erasable = Serializer.deserialize(shopErasable.Order, hex(order));
assert.deepEqual([erasable.id, whichOneof(erasable, 'payment')], ['7', 'card']);
assert.deepEqual(Serializer.serialize(erasable), hex(order));
assert.deepEqual(fromJson(shopErasable.Order, toJson(shopErasable.Order, erasable)), erasable);
check(fromPlugin, create(shop.Delivery, { at: new Date(1000), floor: 0 }), '0a020801 1a00');
check(fromPlugin, create(net.Circle, { radius: 2 }), '52020802');

const extended = '2005 a00603 aa06020102 c3060801c406';
const base = create(Base, { floor: 5 });
extra.maxVolume.set(base, -2);
extra.marks.set(base, [1, 2]);
extra.block.set(base, create(extra.Block, { width: 1 }));
check(fromPlugin, base, extended);
assert.deepEqual(extra.marks.get(fromPlugin.deserialize(Base, hex(extended))), [1, 2]);
const other = Serializer.deserialize(baseErasable.Base, hex(extended));
assert.deepEqual([extraErasable.maxVolume.get(other), extraErasable.maxVolume.default], [-2, 11]);

// What the importer wrote.
for (const { Company } of [imported, importedErasable]) {
  const company = create(Company, { orders: { total: 3 } });
  assert.deepEqual(Serializer.serialize(company), hex('52020802 0a021003'));
}
check(fromImporter, create(initials.Home, { pet: new initials.Fish() }), '0a06 5a00 0802 1000');
check(fromImporter, create(initials.Prepared, { retries: 0 }), '0800');
for (const type of [initials.Settings, initials.Query, initials.Dog, importedErasable.Order]) {
  check(fromImporter, new type());
}
for (const name of ['Collections', 'Formats', 'Defaults', 'Job', 'Computed', 'Tuples'] as const) {
  const bytes = Serializer.serialize(new imported[name]());
  assert.deepEqual(Serializer.serialize(new importedErasable[name]()), bytes);
  const [one, another] = [imported, importedErasable].map((classes) =>
    Serializer.serialize(Serializer.deserialize(classes[name], bytes)),
  );
  assert.deepEqual(one, another);
}

// What a module of format 4 may import, beyond the names that program.ts lists.
const NAMES = 'collectionToRead sizeOfGrowth skipFrom watch withValues writableValue';
assert.deepEqual(
  NAMES.split(' ').filter((name) => !(name in runtime)),
  [],
);

console.log('done');
