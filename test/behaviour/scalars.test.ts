import protobuf from 'protobufjs';
import { asNumber, asTicks, enumOf, SerializeError } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { toHex } from '../support/bytes';
import { thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';

/** Every value at which a varint gains a byte, and its neighbours. */
const edges = (bits: number) =>
  Array.from({ length: bits }, (_, bit) => 1n << BigInt(bit)).flatMap((edge) => [edge - 1n, edge]);
const unsigned = (bits: number) => [...edges(bits), (1n << BigInt(bits)) - 1n];
const signed = (bits: number) => unsigned(bits - 1).flatMap((value) => [value, -value - 1n]);

const notNumbers = ['1', 1n, true, {}, [1], Object(1)];
const int32 = {
  valid: signed(32).map(Number),
  invalid: [2 ** 31, -(2 ** 31) - 1, 1.5, NaN, Infinity, '', false, 0n, ...notNumbers],
};
const uint32 = { valid: unsigned(32).map(Number), invalid: [-1, 2 ** 32, 0.5, NaN, ...notNumbers] };
const int64 = { valid: signed(64), invalid: [2n ** 63n, -(2n ** 63n) - 1n, 1, 0, '1'] };
const uint64 = { valid: unsigned(64), invalid: [2n ** 64n, -1n, 1, '1'] };

const TYPES = {
  int32,
  sint32: int32,
  sfixed32: int32,
  uint32,
  fixed32: uint32,
  int64,
  sint64: int64,
  sfixed64: int64,
  uint64,
  fixed64: uint64,
  double: {
    valid: [0, -0, 1, -0.1, Number.MAX_VALUE, Number.MIN_VALUE, Infinity, -Infinity],
    invalid: notNumbers,
  },
  float: {
    valid: [0, -0, 1.5, 3.4028234663852886e38, 2 ** -149, Infinity, -Infinity],
    invalid: [1e39, -1e39, ...notNumbers],
  },
  bool: { valid: [true, false], invalid: [0, 1, 'true', ''] },
  string: {
    valid: [
      '',
      'a',
      'é€😀',
      ...[42, 43, 127, 128, 16384].flatMap((n) => ['x', '€'].map((c) => c.repeat(n))),
    ],
    invalid: [1, 0, ['a'], Object('a'), Buffer.from('a')],
  },
  bytes: {
    valid: [0, 1, 47, 48, 127, 128, 5000].map((length) => Buffer.alloc(length, 'bytes')),
    invalid: ['a', [1], new Int8Array(1), new ArrayBuffer(1)],
  },
};

/** Field 1 as protobuf.js writes it. */
function peerField(name: string, value) {
  const tag = 8 | protobuf.types.basic[name];
  const writer = protobuf.Writer.create().uint32(tag);
  return toHex(writer[name](typeof value === 'bigint' ? `${value}` : value).finish());
}

describeBackEnds('scalars', (createModel) => {
  describe.each(Object.entries(TYPES))('%s', (name, { valid, invalid }) => {
    test('has the bytes of protobuf.js, alone and in a list', () => {
      const single = holderOf(createModel(), name, { isRequired: true });
      const fields = valid.map((value) => peerField(name, value));
      expect(valid.map(single.write)).toEqual(fields);
      expect(fields.map(single.read)).toEqual(valid);
      const list = holderOf(createModel(), [name]);
      expect(list.write(valid)).toBe(fields.join(' '));
      expect(list.read(fields.join(' '))).toEqual(valid);
    });

    test('refuses what does not fit, with its path', () => {
      const single = holderOf(createModel(), name);
      const list = holderOf(createModel(), [name], { isPacked: !/string|bytes/.test(name) });
      for (const value of invalid) {
        const error = thrownBy(() => single.write(value));
        expect(error).toBeInstanceOf(SerializeError);
        expect(error).toMatchObject({ code: 'INVALID_VALUE', path: 'Holder.value' });
        expect(thrownBy(() => list.write([valid[1], value])).path).toBe('Holder.value[1]');
      }
    });

    test('is not read past the end of its message', () => {
      const model = createModel();
      const outer = holderOf(model, holderOf(model, name).Holder);
      for (const field of valid.map((value) => peerField(name, value))) {
        const cut = field.split(' ').length - 1;
        if (cut > 127) continue;
        const error = thrownBy(() => outer.read(`0a ${toHex(Buffer.of(cut))} ${field}`));
        expect(error).toMatchObject({ code: 'TRUNCATED', path: 'Holder.value.value', offset: 3 });
      }
    });
  });

  test.each(Object.entries(TYPES).filter(([name]) => !/string|bytes/.test(name)))(
    'a packed list of %s has the bytes of protobuf.js',
    (name, { valid }) => {
      const writer = protobuf.Writer.create().uint32(10).fork();
      for (const value of valid) writer[name](typeof value === 'bigint' ? `${value}` : value);
      const hex = toHex(writer.ldelim().finish());
      const { write, read } = holderOf(createModel(), [name], { isPacked: true });
      expect(write(valid)).toBe(hex);
      expect(read(hex)).toEqual(valid);
      expect(read(`${hex} ${peerField(name, valid[1])} ${hex}`)).toEqual([
        ...valid,
        valid[1],
        ...valid,
      ]);
    },
  );

  test.each(['int64', 'sint64', 'sfixed64', 'uint64', 'fixed64'])('asNumber(%p)', (name) => {
    const { write, read } = holderOf(createModel(), asNumber(name), { isRequired: true });
    for (const value of TYPES[name].valid) {
      if (Number.isSafeInteger(Number(value))) {
        expect(write(Number(value))).toBe(peerField(name, value));
        expect(read(peerField(name, value))).toBe(Number(value));
      } else {
        expect(() => write(Number(value))).toThrow(SerializeError);
        expect(() => read(peerField(name, value))).toThrow(`got ${value}. Drop asNumber`);
      }
    }
    expect(() => write(0.5)).toThrow(SerializeError);
  });

  test('a number given for a bigint points to asNumber', () => {
    expect(() => holderOf(createModel(), 'int64').write(1)).toThrow("asNumber('int64')");
  });

  test.each([
    ['double', NaN],
    ['float', NaN],
    ['double', -0],
    ['float', -0],
  ])('a %s keeps %p', (name, value) => {
    const { write, read } = holderOf(createModel(), name);
    expect(read(write(value))).toBe(value);
  });

  test('an enum keeps numbers that it does not declare', () => {
    enum Note {
      C,
      D = 2,
    }
    const { write, read } = holderOf(createModel(), enumOf(Note));
    expect([Note.C, Note.D, -7].map(write)).toEqual(['', '08 02', peerField('int32', -7)]);
    expect(['', '08 02', '08 63'].map(read)).toEqual([Note.C, Note.D, 99]);
    expect(() => write('D')).toThrow(SerializeError);
  });

  test('bytes that were read are a copy', () => {
    const model = createModel();
    const input = Buffer.of(0x0a, 2, 1, 2);
    const { value } = model.deserialize(holderOf(model, 'bytes').Holder, input);
    input.fill(0);
    expect(value).toEqual(Buffer.of(1, 2));
  });

  test.each([
    ['datetime', [new Date(NaN), new Date('+010000-01-01'), new Date('0000-12-31'), 0, '2020']],
    ['timespan', [NaN, Infinity, 1e15, '1', 1n]],
    [asTicks('datetime'), [-1n, 3155378976000000000n, 1]],
    [asTicks('timespan'), [2n ** 63n, 2n ** 2000n]],
    [
      'decimal',
      [
        1.5,
        '',
        '-',
        '.5',
        '1.',
        '1e3',
        '1,5',
        ' 1',
        '1.2.3',
        `${2n ** 96n}`,
        `0.${'1'.repeat(29)}`,
      ],
    ],
    ['guid', ['', '00112233445566778899aabbccddeeff', '0011223g-4455-6677-8899-aabbccddeeff', 1]],
    ['dateonly', ['2023-02-29', '2024-1-1', '0000-01-01', '2024-01-01T00:00', new Date()]],
    ['timeonly', ['24:00:00', '12:60', '12:00:00.12345678', '12:00:00Z', 5]],
  ])('%p refuses what it cannot hold', (type, values) => {
    for (const compatibilityLevel of [200, 300]) {
      const { write } = holderOf(createModel({ compatibilityLevel }), type);
      for (const value of values) {
        expect(thrownBy(() => write(value))).toMatchObject({
          code: 'INVALID_VALUE',
          path: 'Holder.value',
        });
      }
    }
  });

  test('decimals that repeat, or differ only in scale, each read as their own text', () => {
    const digits = [...Array(300).keys(), ...unsigned(31).map(Number)];
    const decimals = digits.flatMap((low) => [0, 1, 2, 5].map((scale) => ({ low, scale })));
    const peer = protobuf.Writer.create();
    for (const { low, scale } of [...decimals, ...decimals]) {
      const body = peer.uint32(10).fork();
      body.uint32(8).uint64(low);
      body.uint32(24).uint32(scale * 2);
      body.ldelim();
    }
    const texts = decimals.map(({ low, scale }) => (low / 10 ** scale).toFixed(scale));
    const { read } = holderOf(createModel(), ['decimal']);
    expect(read(toHex(peer.finish()))).toEqual([...texts, ...texts]);
  });

  test.each([1, 15, 16, 2047, 2048, 18999, 20000, 2 ** 28, 2 ** 29 - 1])(
    'field number %i',
    (number) => {
      class Far {
        values = [1, 2];
      }
      const model = createModel();
      model.add(Far, false).add(number, 'values', ['int32']);
      const tag = number * 8;
      const bytes = protobuf.Writer.create().uint32(tag).int32(1).uint32(tag).int32(2).finish();
      expect(toHex(model.serialize(new Far()))).toBe(toHex(bytes));
      expect(model.deserialize(Far, bytes)).toEqual(new Far());
    },
  );
});
