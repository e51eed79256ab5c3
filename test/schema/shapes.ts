import {
  asNumber,
  DataFormat,
  enumOf,
  mapOf,
  objectOf,
  ProtoContract,
  ProtoInclude,
  ProtoMember,
  recordOf,
  setOf,
  surrogate,
  type MemberOptions,
  type TypeExpression,
} from 'protocontract';
import { Address, Female, make, Male, Person } from '../support/people';

export enum Note {
  C = 1,
  Flat = -1,
  Do = 1, // eslint-disable-line @typescript-eslint/no-duplicate-enum-values
}

@ProtoContract()
@ProtoInclude(5, () => Dog, { dataFormat: DataFormat.Group })
class Animal {
  @ProtoMember(1, 'int32') legs = 0;
}

@ProtoContract()
@ProtoInclude(5, () => Puppy)
class Dog extends Animal {
  @ProtoMember(1, 'string') name?: string;
}

@ProtoContract()
class Puppy extends Dog {
  @ProtoMember(1, 'bool') teething = false;
}

@ProtoContract()
class Choice {
  @ProtoMember(1, 'int32', { oneof: 'kind' }) count?: number;
  @ProtoMember(2, 'bool') plain = false;
  @ProtoMember(3, () => Choice, { oneof: 'kind' }) next?: Choice;
}

export interface Shape {
  title: string;
  type: TypeExpression;
  options?: MemberOptions;
  value: unknown;
  /** The value in protobuf's JSON mapping, worked out from the wire format and not from us. */
  json: unknown;
  /** Whether proto3 has no way to say it. */
  beyondProto3?: boolean;
  /** Whether only editions have. */
  editionsOnly?: boolean;
  /** protobuf.js cannot parse this in proto2, though protoc and buf can. */
  oneofInGroup?: boolean;
}

const shape = (title, type, value, json, options?: MemberOptions, more = {}): Shape => ({
  title,
  type,
  value,
  json,
  options,
  ...more,
});

const notes = enumOf(Note, 'Note');
const home = make(Address, { line1: 'Flat 1', line2: '' });
const homeJson = { line1: 'Flat 1', line2: '' };
const GUID = '00112233-4455-6677-8899-aabbccddeeff';
const DAY_2 = new Date('1970-01-03T00:00:00Z');
const level300 = { compatibilityLevel: 300 } as const;
const fixed = { dataFormat: DataFormat.FixedSize };
const group = { dataFormat: DataFormat.Group };
const wrapped = { nullWrappedValue: true };
const beyondProto3 = { beyondProto3: true };
const map = (...entries: [unknown, unknown][]) => new Map(entries);
const url = surrogate('string', { toWire: (u: URL) => u.href, fromWire: (s) => new URL(s) });

/** Every way to lay a member out. */
// prettier-ignore
export const SHAPES: Shape[] = [
  shape('double', 'double', -1.25, -1.25),
  shape('float', 'float', 0.5, 0.5),
  shape('int32', 'int32', -5, -5),
  shape('uint32', 'uint32', 4294967295, 4294967295),
  shape('sint32', 'sint32', -5, -5),
  shape('fixed32', 'fixed32', 4294967295, 4294967295),
  shape('sfixed32', 'sfixed32', -5, -5),
  shape('int64', 'int64', -(2n ** 63n), '-9223372036854775808'),
  shape('uint64', 'uint64', 2n ** 64n - 1n, '18446744073709551615'),
  shape('sint64', asNumber('sint64'), -5, '-5'),
  shape('fixed64', 'fixed64', 5n, '5'),
  shape('sfixed64', 'sfixed64', -5n, '-5'),
  shape('ZigZag', 'int32', -5, -5, { dataFormat: DataFormat.ZigZag }),
  shape('bool', 'bool', true, true),
  shape('an empty string', 'string', '', ''),
  shape('bytes', 'bytes', Buffer.from([1, 2, 3]), 'AQID'),
  shape('an optional zero', 'int32', 0, 0, { optional: true }),
  shape('a required zero', 'int32', 0, 0, { isRequired: true }),
  shape('a zero beside a default', 'int32', 0, 0, { defaultValue: 7 }, beyondProto3),
  shape('an enum', notes, Note.Flat, 'Flat'),
  shape('a surrogate', url, new URL('https://example.com/'), 'https://example.com/'),

  shape('a date', 'datetime', new Date('1969-12-31T22:00:00Z'), { value: '-2', scale: 'HOURS' }),
  shape('the last date', 'datetime', new Date('9999-12-31T23:59:59.999Z'), { value: '1', scale: 'MINMAX' }),
  shape('a Timestamp', 'datetime', DAY_2, '1970-01-03T00:00:00Z', level300),
  shape('a fixed date', 'datetime', new Date(-1), '-10000', fixed),
  shape('a fixed date at the epoch', 'datetime', new Date(0), '0', fixed),
  shape('a timespan', 'timespan', 0.5, { value: '5000', scale: 'TICKS' }),
  shape('a Duration', 'timespan', -1500, '-1.500s', level300),
  shape('a guid', 'guid', GUID, { lo: `${0x6677445500112233n}`, hi: `${0xffeeddccbbaa9988n}` }),
  shape('a guid as text', 'guid', GUID, GUID, level300),
  shape('a guid as bytes', 'guid', GUID, 'ABEiM0RVZneImaq7zN3u/w==', { ...level300, ...fixed }),
  shape('a decimal', 'decimal', '-1844674407370955161.7', { lo: '1', hi: 1, signScale: 3 }),
  shape('a decimal as text', 'decimal', '32.3800', '32.3800', level300),
  shape('a dateonly', 'dateonly', '0001-01-01', 0),
  shape('a timeonly', 'timeonly', '00:00:01', '10000000'),

  shape('a message', Address, home, homeJson),
  shape('a subtype', Person, make(Female, { id: 1, rank: 2 }), { id: 1, Female: { rank: 2 } }),
  shape('a member declared as a subtype', Male, make(Male, { id: 1 }), { id: 1, Male: {} }),
  shape('a oneof', Choice, make(Choice, { next: make(Choice, { count: 0 }) }), { next: { count: 0 } }),

  shape('a list', ['sint32'], [0, -1], [0, -1]),
  shape('a packed list', ['sint32'], [0, -1], [0, -1], { isPacked: true }),
  shape('a packed list of one', ['double'], [1], [1], { isPacked: true }),
  shape('packed enums', [notes], [Note.Flat, Note.Flat], ['Flat', 'Flat'], { isPacked: true }),
  shape('a set', setOf('string'), new Set(['a', '']), ['a', '']),
  shape('a typed array', Float32Array, Float32Array.of(1, 2), [1, 2], { isPacked: true }),
  shape('a list of messages', [Address], [home], [homeJson]),

  shape('a map', mapOf('int32', 'int32'), map([0, 0], [-1, 2]), { 0: 0, '-1': 2 }),
  shape('map formats', mapOf('int32', 'int32'), map([-1, -2]), { '-1': -2 }, { keyFormat: DataFormat.ZigZag, valueFormat: DataFormat.FixedSize }),
  shape('a record', recordOf(Address), { a: home }, { a: homeJson }),
  shape('a map of enums', mapOf('bool', notes), map([true, Note.Flat]), { true: 'Flat' }),
  shape('enum keys', mapOf(notes, 'int32'), map([Note.Flat, 1]), [{ key: 'Flat', value: 1 }]),
  shape('date keys', mapOf('datetime', 'int32'), map([DAY_2, 1]), [{ key: { value: '2' }, value: 1 }]),
  shape('epochs in pairs', mapOf(notes, 'datetime'), map([Note.Flat, new Date(0)]), [{ key: 'Flat', value: '0' }], { valueFormat: DataFormat.FixedSize }),
  shape('a map of lists', mapOf('int32', ['int32']), map([1, [2, 3]]), [{ key: 1, value: [2, 3] }]),
  shape('a map of maps', recordOf(recordOf('int32')), { a: { b: 1 } }, [{ key: 'a', value: { b: 1 } }]),

  shape('a wrapped zero', 'int32', 0, 0, wrapped),
  shape('a wrapped string', 'string', 'a', 'a', wrapped),
  shape('a wrapped sint32', 'sint32', -1, { value: -1 }, wrapped),
  shape('wrapped items', ['int32'], [1, null, 0], [{ value: 1 }, {}, { value: 0 }], wrapped),
  shape('wrapped messages', [Address], [null, home], [{}, { value: homeJson }], wrapped),
  shape('wrapped map values', mapOf('int32', 'int32'), map([1, null], [2, 5]), [{ key: 1 }, { key: 2, value: 5 }], wrapped),
  shape('a wrapped empty list', ['int32'], [], {}, { nullWrappedCollection: true }),
  shape('a wrapped map', recordOf('int32'), { a: 1 }, { items: { a: 1 } }, { nullWrappedCollection: true }),

  shape('boxed values', ['object'], [0, '', null, 1.5, true, 2n, DAY_2, Buffer.from([1])],
    [{ asInt32: 0 }, { asString: '' }, {}, { asDouble: 1.5 }, { asBool: true }, { asInt64: '2' }, { asDateTime: { value: '2' } }, { asBytes: 'AQ==' }]),
  shape('a box of your own', objectOf({ 2: 'float', 9: () => Address }), home, { asAddress: homeJson }),

  shape('a group', Address, home, homeJson, group, beyondProto3),
  shape('a list of groups', [Address], [home, home], [homeJson, homeJson], group, beyondProto3),
  shape('map entries as groups', recordOf('int32'), { a: 1 }, [{ key: 'a', value: 1 }], group, beyondProto3),
  shape('wrappers as groups', ['int32'], [null, 0], [{}, { value: 0 }], { nullWrappedValue: 'group' }, beyondProto3),
  shape('a box as a group', 'object', 'a', { asString: 'a' }, group, { ...beyondProto3, oneofInGroup: true }),
  shape('a date as a group', 'datetime', DAY_2, { value: '2' }, group, { ...beyondProto3, editionsOnly: true }),
  shape('a subtype as a group', Animal, make(Puppy, { legs: 4, name: 'Rex', teething: true }), { legs: 4, Dog: { name: 'Rex', Puppy: { teething: true } } }, {}, { ...beyondProto3, oneofInGroup: true }),
];
