import { PrefixStyle } from 'protocontract';
import * as b from './built-ins';
import { array, list, map, record, set, typedArray } from './collections';
import { boxed, colour, percent, uri } from './conversions';
import * as h from './holders';
import { animal, base300, dog, flattened, lenient, shelter, unlinked } from './hierarchies';
import { address, invoice, order, tree } from './orders';
import { choice, conditional, defaults, unconstructed } from './presence';
import * as s from './scalars';
import { type Twin, inModel, nullable, optional, without } from './twin';
import { newEvent, oldEvent } from './versions';

const signed = [s.int, s.long, s.longAsNumber];
const integers = [...signed, s.uint, s.ulong, s.ulongAsNumber];
const narrow = [s.sbyte, s.byte, s.short, s.ushort, s.char];
const packable = [...integers, s.anyDouble, s.anyFloat, s.bool, s.status];
const times = [b.dateTime, b.dateTimeTicks, b.timeSpan, b.timeSpanTicks];
const levelled = [...times, b.guid, b.decimal];
const common = [s.int, s.ulong, s.double, s.float, s.bool, s.status, s.string, s.bytes];
const everyKind = [...common, ...levelled, b.dateOnly, b.timeOnly];

// protobuf-net loses a nullable zero in a dictionary: see ../corners/writing.ts.
const nonZeroInt = without(s.int, (value) => value === 0);

const members = [
  ...[...everyKind, s.uint, s.long, s.longAsNumber, s.ulongAsNumber, ...narrow].map(h.plain),
  ...[s.longString, s.undeclaredStatus, boxed].map(h.plain),
  ...[
    s.int,
    s.anyDouble,
    s.bool,
    s.status,
    s.string,
    b.timeSpan,
    b.guid,
    b.anyDecimal,
    address,
    dog,
    colour,
    percent,
    uri,
  ].map((twin) => h.plain(optional(twin))),
  h.plain(nullable(s.long)),
  ...[s.int, s.anyFloat, s.bool, s.status, b.timeSpan, b.guid, b.anyDecimal].map(h.required),
  h.lastField(s.bool),
  h.lastField(address),
];

const formats = [
  ...[...signed, s.short].map(h.zigZag),
  ...[s.int, s.long].map(h.twosComplement),
  ...[...integers, s.short, s.byte, ...times, s.bool, s.status, b.guid].map(h.fixed),
  ...[address, animal, b.dateTime, b.timeSpan, b.guid, s.string, list(address)].map(h.group),
  ...[...times, list(b.timestampItem), list(b.timeSpan)].map(h.wellKnown),
  h.zigZagByName(s.spelled(s.int, 'sint32')),
  h.zigZagByName(s.spelled(s.long, 'sint64')),
  h.fixedByName(s.spelled(s.int, 'sfixed32')),
  h.fixedByName(s.spelled(s.uint, 'fixed32')),
  h.fixedByName(s.spelled(s.long, 'sfixed64')),
  h.fixedByName(s.spelled(s.ulong, 'fixed64')),
];

const levels = [
  ...levelled.map(h.level240),
  ...[
    ...levelled,
    optional(b.guid),
    optional(b.anyDecimal),
    list(b.timestampItem),
    list(b.guid),
    map(b.guid, b.anyDecimal),
    map(b.timestampItem, b.timestampItem),
    map(s.int, list(b.anyDecimal)),
    map(s.int, list(b.dateTime)),
    boxed,
  ].map(h.level300),
  ...[b.guid, optional(b.guid), list(b.guid)].map(h.level300Fixed),
  ...[b.dateTime, b.timeSpan, b.guid].map(h.level300Group),
  ...[b.dateTime, b.guid].flatMap((twin) => [h.level300Member(twin), h.level200Member(twin)]),
  ...[h.plain(b.decimal), order, b.decimal, list(b.guid), map(s.int, b.dateTime)].map((twin) =>
    inModel({ compatibilityLevel: 300 }, twin),
  ),
  inModel({ compatibilityLevel: 240 }, order),
  inModel({ compatibilityLevel: 300 }, h.plain(map(s.int, list(b.guid)))),
  inModel({ compatibilityLevel: 300 }, h.plain(list(boxed))),
  ...[
    h.plain(b.dateTime),
    h.plain(map(s.int, b.dateTime)),
    h.plain(list(b.dateTimeTicks)),
    b.dateTime,
  ].map((twin) => inModel({ includeDateTimeKind: true }, twin)),
];

const typedArrays = [
  typedArray(s.int, Int32Array),
  typedArray(s.uint, Uint32Array),
  typedArray(s.short, Int16Array),
  typedArray(s.ushort, Uint16Array),
  typedArray(s.sbyte, Int8Array),
  typedArray(s.long, BigInt64Array),
  typedArray(s.ulong, BigUint64Array),
  typedArray(s.anyFloat, Float32Array),
  typedArray(s.anyDouble, Float64Array),
];

const lists = [
  ...[
    ...everyKind,
    address,
    animal,
    boxed,
    colour,
    percent,
    // protobuf-net 2 fails on a list of them.
    { ...uri, needsV3: true },
  ].map((item) => h.plain(list(item))),
  ...[array(s.int), array(s.string), set(s.int), set(s.string), set(b.guid), ...typedArrays].map(
    h.plain,
  ),
  ...[
    ...packable.map((item) => list(item)),
    set(s.long),
    list(percent),
    list(b.dateOnly),
    list(b.timeOnly),
    ...typedArrays,
  ].map(h.packed),
  ...[list(s.int), list(s.long), typedArrays[0], typedArrays[5]].flatMap((twin) => [
    h.packedZigZag(twin),
    h.packedFixed(twin),
  ]),
  h.plain(array(b.anyDecimal)),
  h.zigZag(list(s.int)),
  h.fixed(list(s.ulong)),
  h.overwrite(list(s.string)),
];

const keys = [
  ...integers,
  s.short,
  s.byte,
  s.char,
  s.bool,
  s.status,
  s.string,
  b.guid,
  b.dateTime,
  b.timeSpan,
  b.dateOnly,
  without(s.double, Number.isNaN),
];

const dictionaries = [
  ...keys.map((key) => h.plain(map(key, s.string))),
  ...[
    ...everyKind.filter((twin) => twin !== s.string),
    address,
    animal,
    boxed,
    colour,
    percent,
  ].map((value) => h.plain(map(s.int, value))),
  ...[
    list(s.int),
    list(s.string),
    list(address),
    array(s.anyDouble),
    list(s.status),
    list(b.dateOnly),
    list(percent),
    set(s.long),
    map(s.int, s.int),
  ].map((value) => h.plain(map(s.string, value))),
  ...[s.int, address].map((value) => h.plain(record(value))),
  ...[
    map(s.int, s.int),
    map(s.long, s.ulong),
    map(s.int, list(s.int)),
    map(b.dateOnly, s.int),
    // protobuf-net 2 lays these out otherwise: it applies formats with bool keys, not enum keys.
    { ...map(s.bool, s.int), needsV3: true },
    { ...map(s.status, s.longAsNumber), needsV3: true },
  ].map(h.mapFormats),
  ...[s.string, b.guid, b.timeSpan].map((key) => h.mapOfGroups(map(key, address))),
  inModel({ compatibilityLevel: 300 }, h.mapOfGroups(map(b.guid, address))),
  h.mapOfGroups(map(s.int, address)),
  h.group(map(s.int, address)),
  h.group(map(s.bool, address)),
  h.mapDisabled(map(s.int, s.int)),
];

const wrappable = [s.int, s.long, s.double, s.bool, s.status, s.string, s.bytes];

const wrappers = [
  ...[...wrappable, b.dateOnly].map((twin) => h.wrapped(nullable(twin))),
  ...[s.int, s.string].map((twin) => h.wrappedGroup(optional(twin))),
  ...[b.guid, b.anyDecimal].map((twin) => h.wrapped300(nullable(twin))),
  ...[...wrappable, address, animal, b.dateTime, b.guid].map((item) =>
    h.wrapped(list(nullable(item))),
  ),
  ...[s.int, address].map((item) => h.wrappedGroup(list(nullable(item)))),
  h.wrappedZigZag(list(nullable(s.int))),
  h.wrapped(set(nullable(s.int))),
  ...[nonZeroInt, s.string, s.status, address].flatMap((value) =>
    [h.wrapped, h.wrappedGroup].map((hold) => hold(map(s.int, nullable(value)))),
  ),
  ...[list(s.int), list(address), set(s.string), map(s.int, s.string)].map((twin) =>
    h.wrappedCollection(optional(twin)),
  ),
  h.wrappedPackedGroup(nullable(list(s.int))),
  h.wrappedBoth(nullable(list(nullable(s.int)))),
];

const roots = [
  ...everyKind,
  ...[s.int, s.string, b.dateTime, address, animal].map((item) => list(item)),
  typedArray(s.anyDouble, Float64Array),
  set(s.string),
  map(s.int, s.string),
  map(s.string, address),
  record(s.int),
];

const prefixes: Record<string, Twin['prefix']> = {
  Base128: { style: PrefixStyle.Base128, fieldNumber: 0 },
  'Base128 in field 16': { style: PrefixStyle.Base128, fieldNumber: 16 },
  Fixed32: { style: PrefixStyle.Fixed32, fieldNumber: 0 },
  Fixed32BigEndian: { style: PrefixStyle.Fixed32BigEndian, fieldNumber: 0 },
};

const prefixed = Object.entries(prefixes).flatMap(([name, prefix]) =>
  [address, tree, s.int].map((twin) => ({ ...twin, prefix, variant: `after ${name}` })),
);

/** Contracts that combine features. */
export const contracts = [
  order,
  invoice,
  tree,
  animal,
  dog,
  shelter,
  base300,
  unlinked,
  flattened,
  lenient,
  defaults,
  conditional,
  choice,
  unconstructed,
  colour,
  oldEvent,
  newEvent,
];

/** One feature at a time, across the types it applies to. */
export const features = [
  ...members,
  ...formats,
  ...levels,
  ...lists,
  ...dictionaries,
  ...wrappers,
  ...roots,
  ...prefixed,
];

export const twins: Twin[] = [...contracts, ...features];
