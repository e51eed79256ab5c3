import fc from 'fast-check';
import { asNumber, enumOf } from 'protocontract';
import { type Twin, without } from './twin';

const named = (values: (number | bigint)[]) =>
  Object.fromEntries(values.map((value) => [String(value), value]));

/** Spread over every varint length; a uniform choice gives only the longest. */
export const integers = (min: bigint, max: bigint) =>
  fc
    .tuple(fc.bigInt({ min, max }), fc.nat(max.toString(2).length))
    .map(([value, shift]) => value / 2n ** BigInt(shift));

function integer(csharp: string, type: Twin['type'], min: bigint, max: bigint): Twin {
  const convert = max < 2n ** 53n ? Number : BigInt;
  const edges = [0n, 1n, -1n, 127n, 128n, 16384n, 2n ** 32n, 2n ** 53n + 1n, min, max];
  return {
    csharp,
    type,
    arbitrary: integers(min, max).map((value) => convert(value)),
    examples: named(edges.filter((n) => n >= min && n <= max).map((value) => convert(value))),
  };
}

export const sbyte = integer('sbyte', 'int32', -128n, 127n);
export const byte = integer('byte', 'uint32', 0n, 255n);
export const short = integer('short', 'int32', -32768n, 32767n);
export const ushort = integer('ushort', 'uint32', 0n, 65535n);
export const char = integer('char', 'uint32', 0n, 65535n);
export const int = integer('int', 'int32', -(2n ** 31n), 2n ** 31n - 1n);
export const uint = integer('uint', 'uint32', 0n, 2n ** 32n - 1n);
export const long = integer('long', 'int64', -(2n ** 63n), 2n ** 63n - 1n);
export const ulong = integer('ulong', 'uint64', 0n, 2n ** 64n - 1n);

const safe = BigInt(Number.MAX_SAFE_INTEGER);
export const longAsNumber: Twin = {
  ...integer('long', asNumber('int64'), -safe, safe),
  variant: 'as number',
};
export const ulongAsNumber: Twin = {
  ...integer('ulong', asNumber('uint64'), 0n, safe),
  variant: 'as number',
};

/** The same C# type under another of our type names. */
export const spelled = (twin: Twin, type: string): Twin => ({
  ...twin,
  type: type as Twin['type'],
  variant: `as ${type}`,
});

const specials = { '-0': -0, ...named([0, 1.5, NaN, Infinity, -Infinity]) };

/** With -0, which protobuf-net keeps only where it writes zeros. */
export const anyDouble: Twin = {
  csharp: 'double',
  type: 'double',
  arbitrary: fc.double(),
  examples: { ...specials, ...named([0.1, Number.MIN_VALUE, Number.MAX_VALUE]) },
};
export const anyFloat: Twin = {
  csharp: 'float',
  type: 'float',
  arbitrary: fc.float(),
  examples: { ...specials, ...named([Math.fround(0.1), 2 ** -149, 3.4028234663852886e38]) },
};
export const double = without(anyDouble, (value) => Object.is(value, -0));
export const float = without(anyFloat, (value) => Object.is(value, -0));

export const bool: Twin = {
  csharp: 'bool',
  type: 'bool',
  arbitrary: fc.boolean(),
  examples: { false: false, true: true },
};

export const string: Twin = {
  csharp: 'string',
  type: 'string',
  arbitrary: fc.oneof(
    { arbitrary: fc.string(), weight: 3 },
    { arbitrary: fc.string({ unit: 'binary' }), weight: 2 },
    { arbitrary: fc.string({ unit: 'grapheme', maxLength: 90, size: 'max' }), weight: 1 },
    { arbitrary: fc.string({ maxLength: 200, size: 'max' }), weight: 1 },
  ),
  examples: {
    empty: '',
    ASCII: 'hello',
    'every UTF-8 length': 'aé€😀',
    NUL: 'a\0b',
    'byte order mark': '\ufeffa',
    'replacement character': '\ufffd',
  },
};

export const longString: Twin = {
  ...string,
  variant: 'long',
  examples: {
    '127 bytes': 'x'.repeat(127),
    '128 bytes': 'x'.repeat(128),
    '129 bytes in 43 units': '€'.repeat(43),
  },
};

export const bytes: Twin = {
  csharp: 'byte[]',
  type: 'bytes',
  arbitrary: fc.uint8Array({ maxLength: 140, size: 'max' }),
  examples: { empty: Uint8Array.of(), 'one zero': Uint8Array.of(0), some: Uint8Array.of(1, 255) },
};

export enum Status {
  Cancelled = -1,
  Draft = 0,
  Placed = 1,
  Shipped = 300,
}

export const status: Twin = {
  csharp: 'Status',
  type: enumOf(Status, 'Status'),
  arbitrary: fc.constantFrom(Status.Cancelled, Status.Draft, Status.Placed, Status.Shipped),
  examples: { zero: Status.Draft, negative: Status.Cancelled, 'two bytes': Status.Shipped },
};

export const undeclaredStatus: Twin = {
  ...status,
  variant: 'undeclared',
  arbitrary: int.arbitrary,
  examples: int.examples,
};
