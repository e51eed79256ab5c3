import {
  anyDecimal,
  dateOnly,
  dateTime,
  dateTimeTicks,
  guid,
  timeOnly,
  timeSpan,
  timeSpanTicks,
} from '../twins/built-ins';
import { TracedChild, traced } from '../twins/callbacks';
import { list, map, set } from '../twins/collections';
import { boxed, colour } from '../twins/conversions';
import { Dog, animal, dog } from '../twins/hierarchies';
import * as h from '../twins/holders';
import { Address, address } from '../twins/orders';
import { choice, defaults, unconstructed } from '../twins/presence';
import {
  bool,
  bytes,
  double,
  float,
  int,
  long,
  short,
  status,
  string,
  uint,
  ulong,
} from '../twins/scalars';
import { type Twin, make, nameOf, nullable, optional } from '../twins/twin';
import { oldEvent } from '../twins/versions';

/** Bytes that protobuf-net would not write for the type, but may be handed by another writer. */
export interface ReadingCorner {
  name: string;
  twin: Twin;
  input: string;
  /** Merge into this instead of reading afresh. */
  into?: () => object;
  /** Set where we differ on purpose: what we read instead. docs/porting-from-csharp.md says why. */
  ours?: { value: unknown } | 'refused';
}

const read = (
  name: string,
  twin: Twin,
  input: string,
  ours?: ReadingCorner['ours'],
): ReadingCorner => ({
  name: `${nameOf(twin)}: ${name}`,
  twin,
  input: input.replaceAll(' ', ''),
  ours,
});

const readAs = (name: string, twin: h.HolderTwin, input: string, value: unknown) =>
  read(name, twin, input, { value: twin.hold(value) });

const merge = (name: string, twin: h.HolderTwin, into: () => unknown, input: string) => ({
  ...read(`merge, ${name}`, twin, input),
  into: () => twin.hold(into()),
});

const text = (value: string) =>
  Buffer.from([0x0a, value.length, ...Buffer.from(value)]).toString('hex');

const numberForms = {
  'varint 2': '08 02',
  'varint 2, padded': '08 828000',
  'varint 2^32 - 1': '08 ffffffff0f',
  'varint 2^32': '08 8080808010',
  'varint -1': '08 ffffffffffffffffff01',
  'varint -2^31': '08 80808080f8ffffffff01',
  'varint of 70 bits': '08 ffffffffffffffffff7f',
  'fixed32 1.5': '0d 0000c03f',
  'fixed32 -1.5': '0d 0000c0bf',
  'fixed64 3': '09 0300000000000000',
  'fixed64 2^32': '09 0000000001000000',
  'fixed64 -2^32': '09 00000000ffffffff',
  'fixed64 -1': '09 ffffffffffffffff',
  'length-delimited': '0a 04 01000000',
  group: '0b 0c',
};

const numberMembers = [
  ...[int, uint, long, ulong, bool, status, list(int)].map(h.plain),
  ...[int, long].map(h.zigZag),
  ...[int, uint, long, ulong].map(h.fixed),
];

const numbers = [
  ...numberMembers.flatMap((twin) =>
    Object.entries(numberForms).map(([name, input]) => read(name, twin, input)),
  ),
  read('a float', h.plain(double), '0d cdcccc3d'),
  read('a varint', h.plain(double), '08 01'),
  readAs('a NaN with a payload', h.plain(double), '09 ffffffffffffffff', NaN),
  read('a double', h.plain(float), '09 9a9999999999b93f'),
  read('a double too large', h.plain(float), '09 ffffffffffffef7f'),
  read('a varint', h.plain(float), '08 01'),
  read('the last of two', h.plain(int), '0801 0802'),
  read('varint -2^32', h.plain(int), '08 80808080f0ffffffff01', 'refused'),
  readAs('varint 2, padded to six bytes', h.plain(int), '08 828080808000', 2),
  readAs('too large for the C# type', h.plain(short), '08 808002', 32768),
];

const structure = [
  read('fields out of order', address, '1002 0a0161'),
  read(
    'unknown fields of every wire type',
    address,
    '1801 210100000000000000 2a0100 33080134 3d01000000 1002',
  ),
  read('field number zero', address, '1002 00'),
  read('wire type 7', address, '1f'),
  read('a cut string', address, '0a05 61'),
  read('a cut varint', address, '1080'),
  read('a stray end of group', address, '0c'),
  read('a varint for a string', address, '0801'),
  read('a group for a message', h.plain(address), '0b 1002 0c'),
  read('a message for a group', h.group(address), '0a02 1002'),
  read('a group with no end', h.group(address), '0b 1002'),
  read('a group with the wrong end', h.group(address), '0b 1002 14'),
  read('a message in two parts', h.plain(address), '0a03 0a0161 0a02 1002'),
  read('a surrogate in two parts', h.plain(colour), '0a02 0801 0a02 1002'),
  read('two members of a oneof', choice, '0801 120161'),
  read('a oneof set, cleared and set', choice, '1a021002 0801 1a030a0161'),
  read('nothing', defaults, ''),
  read('nothing', unconstructed, ''),
  read('nothing', h.required(int), ''),
  read('invalid UTF-8', h.plain(string), '0a01 ff', 'refused'),
  readAs('twice', h.plain(bytes), '0a0101 0a0102', Uint8Array.of(2)),
  readAs('nothing', h.plain(dateTime), '', undefined),
  read('a kind that the layout lacks', h.plain(boxed), '0a02 4001', 'refused'),
];

const hierarchies = [
  read('the subtype after the base fields', animal, '0a0161 1801 1203 0a0162'),
  read('the third level last', animal, '1801 1205 0a0162 2a00'),
  read('the subtype twice', animal, '1203 0a0161 1203 0a0162'),
  read('an unknown subtype', animal, '3a02 0801 1801'),
  read('an unknown subtype of a subtype', animal, '1204 3a020801'),
  read('two sibling subtypes', animal, '1200 a306 a406'),
  read('a group subtype as a message', animal, 'a20602 0809'),
  read('only the base', dog, '1801'),
  read('nothing', dog, ''),
  read('a sibling', dog, 'a306 a406'),
  read('a member with only the base', h.plain(dog), '0a00'),
  read(
    'unknown fields at both levels',
    oldEvent,
    '5206 0801 1002 0803 0a0161 1004 2308012419 0000000000000040',
  ),
  read('a callback of a subtype', traced, '5200', {
    value: make(TracedChild, { trace: ['before read', 'after read', 'after child read'] }),
  }),
];

const collections = [
  read('unpacked', h.packed(list(int)), '0801 0802'),
  read('two packed runs', h.plain(list(int)), '0a020102 0a0103'),
  read('packed, then unpacked', h.plain(list(int)), '0a020102 0803'),
  readAs('unpacked, then packed', h.plain(list(int)), '0801 0a020203', [1, 2, 3]),
  read('a packed run cut inside an item', h.plain(list(double)), '0a03 000000'),
  read('split by another field', h.plain(list(string)), '0a0161 1001 0a0162'),
  readAs('split by another field', h.overwrite(list(string)), '0a0161 1001 0a0162', ['a', 'b']),
  read('a repeated item', h.plain(set(int)), '0801 0802 0801'),
  read('packed', list(int), '0a02 0102'),
  read('a repeated key', h.plain(map(int, string)), '0a05 0801120161 0a05 0801120162'),
  readAs(
    'a repeated key',
    h.plain(map(bool, int)),
    '0a04 08011001 0a04 08011002',
    new Map([[true, 2]]),
  ),
  read('the value before the key', h.plain(map(int, string)), '0a05 120161 0801'),
  read('an unknown field in an entry', h.plain(map(int, int)), '0a06 0801 1803 1002'),
  read('zeros written out', h.plain(map(int, int)), '0a04 0800 1000'),
  ...[string, bytes, status, guid, dateTime, timeSpan, anyDecimal, address, list(int)].map(
    (value) => read('an empty entry', h.plain(map(string, value)), '0a00'),
  ),
  read('an empty wrapper', h.wrapped(nullable(string)), '0a00'),
  read('a zero written out', h.wrapped(nullable(int)), '0a02 0800'),
  read('a group for a wrapper', h.wrapped(list(nullable(int))), '0b0c 0b08010c'),
  read('an empty wrapper', h.wrapped(map(int, nullable(string))), '0a04 0801 1200'),
  read('two wrappers', h.wrappedCollection(optional(list(int))), '0a020801 0a020802'),
  ...[int, string, bytes, dateTime, guid, list(int), map(int, int)].map((root) =>
    read('nothing', root, ''),
  ),
];

const builtIns = [
  read('kind Local', h.plain(dateTime), '0a06 0802 1001 1802'),
  read('kind Utc', h.plain(dateTime), '0a06 0802 1001 1801'),
  readAs('an unknown kind', h.plain(dateTime), '0a06 0802 1001 1803', new Date(3_600_000)),
  read('a finer unit than needed', h.plain(dateTime), '0a05 08a01f 1004'),
  read('an unknown unit', h.plain(dateTime), '0a04 0802 1007'),
  read('a marker that is neither Min nor Max', h.plain(dateTime), '0a04 0804 100f'),
  read('after the year 9999', h.plain(dateTime), '0a05 0880808004'),
  read('the fixed form', h.plain(dateTimeTicks), '09 0100000000000000'),
  read('the fixed form of MaxValue', h.fixed(dateTimeTicks), '09 ffffffffffffff7f'),
  read('the fixed form of MinValue', h.fixed(dateTimeTicks), '09 0000000000000080'),
  read('the message form', h.fixed(timeSpan), '0a04 0802 1003'),
  read('nanoseconds finer than a tick', h.level240(dateTimeTicks), '0a03 10c701'),
  read(
    'negative nanoseconds finer than a tick',
    h.level240(timeSpanTicks),
    '0a0b 10b9feffffffffffffff01',
  ),
  read('parts of opposite sign', h.level240(timeSpanTicks), '0a0d 0801 109cffffffffffffffff01'),
  read('only the second half', h.plain(guid), '0a09 11 8899aabbccddeeff'),
  read('uppercase', h.level300(guid), text('00112233-4455-6677-8899-AABBCCDDEEFF')),
  read('no hyphens', h.level300(guid), text('00112233445566778899aabbccddeeff')),
  read('16 bytes', h.level300(guid), '0a10 00112233445566778899aabbccddeeff'),
  read('text', h.level300Fixed(guid), text('00112233-4455-6677-8899-aabbccddeeff')),
  read('level 200', h.level300(guid), '0a12 093322110055447766 118899aabbccddeeff'),
  read('a negative zero', h.plain(optional(anyDecimal)), '0a02 1803'),
  read('a scale of 29', h.plain(anyDecimal), '0a04 0801 183a'),
  ...[
    '007.50',
    '+1.5',
    '.5',
    '5.',
    '1e2',
    '1.50E-3',
    '-1.25e+1',
    '0E-8',
    '1e29',
    '1e',
    '.',
    '1,5',
    'NaN',
  ].map((decimal) => read(`"${decimal}"`, h.level300(optional(anyDecimal)), text(decimal))),
  readAs('no text', h.level300(optional(anyDecimal)), text(''), '0'),
  read('1e-29', h.level300(optional(anyDecimal)), text('1e-29'), 'refused'),
  read('after the year 9999', h.plain(dateOnly), '08 dbf3de01'),
  read('24:00', h.plain(timeOnly), '08 8080a7d39219'),
];

const merges = [
  merge('absent', h.plain(int), () => 1, ''),
  merge('a list', h.plain(list(int)), () => [1], '0802'),
  merge('a list', h.overwrite(list(int)), () => [1], '0802 0803'),
  merge('absent', h.overwrite(list(int)), () => [1], ''),
  merge(
    'a map',
    h.plain(map(int, int)),
    () =>
      new Map([
        [1, 1],
        [2, 2],
      ]),
    '0a04 08021003 0a04 08041005',
  ),
  merge('a message', h.plain(address), () => make(Address, { street: 'a' }), '0a02 1002'),
  merge(
    'base fields into a subtype',
    h.plain(animal),
    () => make(Dog, { tricks: ['a'] }),
    '0a02 1801',
  ),
  merge(
    'a deeper subtype',
    h.plain(animal),
    () => make(Dog, { age: 1, tricks: ['a'] }),
    '0a04 12022a00',
  ),
];

export const readingCorners: ReadingCorner[] = [
  ...numbers,
  ...structure,
  ...hierarchies,
  ...collections,
  ...builtIns,
  ...merges,
];
