// A program of a user of the release 1dbb692. The expected bytes follow from the specification.
import assert from 'node:assert/strict';
import { create, Serializer, type Class } from 'protocontract';
import * as runtime from 'protocontract/precompiled';
import * as imported from './1dbb692/importer/decorators/index.js';
import * as importedErasable from './1dbb692/importer/erasable/index.js';
import * as shop from './1dbb692/plugin/decorators/shop/order.js';
import * as shopErasable from './1dbb692/plugin/erasable/shop/order.js';
import { model as fromImporter } from './1dbb692/precompiled/from-importer.js';
import { model as fromPlugin } from './1dbb692/precompiled/from-plugin.js';
import {
  Drawing,
  Gallery,
  Mood,
  Note,
  Ring,
  Shapes,
} from './1dbb692/precompiled/large-contracts.js';
import { model as large } from './1dbb692/precompiled/large.js';
import { Dog, Home } from './1dbb692/precompiled/small-contracts.js';
import { model as small } from './1dbb692/precompiled/small.js';

type Model = Pick<runtime.PrecompiledModel, 'serialize' | 'deserialize'>;

function check(model: Model, value: object, hex?: string): void {
  const bytes = model.serialize(value);
  assert.equal(
    bytes.toString('hex'),
    hex?.replaceAll(' ', '') ?? Serializer.serialize(value).toString('hex'),
  );
  const type = value.constructor as Class;
  assert.deepEqual(model.deserialize(type, bytes), Serializer.deserialize(type, bytes));
  // Twice is a merge.
  const twice = Buffer.concat([bytes, bytes]);
  assert.deepEqual(model.deserialize(type, twice), Serializer.deserialize(type, twice));
}

const home = create(Home, {
  id: 1,
  pets: [create(Dog, { name: 'a', tricks: ['b'] })],
  rooms: [1, 2],
});
check(small, home, '0801 1208 5203 0a0162 0a0161 1a020102');
assert.deepEqual(small.deserialize(Home, small.serialize(home)), home);

check(
  large,
  create(Drawing, {
    shapes: [create(Ring, { id: 1, radius: 2, hole: 0.5 })],
    notes: new Map([[1, create(Note, { text: 'a' })]]),
    counts: { a: 2n ** 40n },
    tags: new Set(['a']),
    mood: Mood.Glad,
    moodName: 'Glad',
    serial: '-1',
    weights: Float32Array.of(1, 2),
    extra: new Note(),
    team: 0,
    drawn: new Date(1e12),
    key: '00112233-4455-6677-8899-aabbccddeeff',
    price: '2.50',
    thumbnail: Buffer.of(1),
    steps: [-1n, 1n],
    title: { text: 'b' },
  }),
);
assert.equal(large.deserialize(Drawing, Buffer.from('4a03613a62', 'hex')).source?.href, 'a:b');
assert.equal(large.for(Gallery.methods.find.request).serialize(5).toString('hex'), '0805');
const unknownField = Buffer.from('a00601', 'hex');
assert.deepEqual(large.serialize(large.deserialize(Note, unknownField)), unknownField);
// It keeps the limits that it was compiled with.
assert.throws(() => large.deserialize(Shapes, Buffer.from('0a00'.repeat(1001), 'hex')), {
  code: 'MAX_ELEMENTS',
});

for (const { Order } of [shop, shopErasable]) {
  check(
    Serializer,
    create(Order, { id: 7n, flags: new Map([[1n, true]]), card: 'a' }),
    '0807 5a0408011001 620161',
  );
}
check(
  fromPlugin,
  create(shopErasable.Order, { id: 7n, lines: [{}], history: [1] }),
  '0807 2a00 420101',
);

check(Serializer, create(imported.Company, { orders: { total: 3 } }), '52020802 0a021003');
check(Serializer, create(importedErasable.Company, { orders: { total: 3 } }), '52020802 0a021003');
for (const type of [
  imported.Order,
  imported.Company,
  imported.Collections,
  imported.Formats,
  imported.Defaults,
]) {
  check(fromImporter, new type());
}

// What a module of format 3 may import.
const NAMES = `CONVERTER DateRemainder MAP_SUPPORT absentValueSetter arrayToFill bclDecimalCodec
  bclGuidCodec bclTimeCodec bigintOf boolCodec bytesCodec checkMergeTarget checkOneof
  checkedArray checkedCollection collectionToFill composeEntryReader composeField
  composeMemberReader composeRoot constant construct countPacked countRun
  dateOnlyCodec dateValue doubleAt doubleCodec durationValue emptyArray emptyOf
  endLength extendTypedArray fixedTimeCodec floatAt floatCodec getMember
  hierarchyReader inPlaceAccess initialValuesOf int32Codec int64Codec isInitial
  keepUnknownField lazily matcherOf methodCaller ownPropertyAccess precompiledModel
  privateAccess readOtherField readSubType refuseNull refuseNullKey sealed setEntry
  setMember smallOf stringCodec textCodec textDecimalCodec textGuidCodec ticksValue
  timeOnlyCodec tooDeep unknownFieldsKey wellKnownTimeCodec withFraming withinEntry
  withinMember wordAt writeString writeUnknownFields writeVarint28`;
assert.deepEqual(
  NAMES.split(/\s+/).filter((name) => !(name in runtime)),
  [],
);

console.log('done');
