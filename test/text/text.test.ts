import {
  asName,
  create,
  DataFormat,
  enumOf,
  mapOf,
  packAny,
  ProtoContract,
  ProtoInclude,
  ProtoMember,
  RuntimeTypeModel,
  Serializer,
  unpackAny,
} from 'protocontract';
import { fromText, toText } from 'protocontract/text';
import { fromHex, toHex } from '../support/bytes';
import { modelErrorOf, thrownBy } from '../support/errors';

@ProtoContract({ package: 'google.protobuf', dialect: 'standard' })
class Any {
  @ProtoMember(1, 'string', { name: 'type_url', defaultValue: '' }) typeUrl = '';
  @ProtoMember(2, 'bytes') value: Uint8Array = new Uint8Array();
}

@ProtoContract({ package: 'shop', extensible: true, reserved: ['gone'] })
class Order {
  @ProtoMember(1, 'int32', { name: 'ship_via' }) carrier = 0;
  @ProtoMember(2, 'string') note?: string;
  @ProtoMember(3, enumOf({ Low: 1, High: 2 }, 'Prio')) prio = 0;
  @ProtoMember(4, ['sint32'], { isPacked: true, optional: true }) sizes?: number[];
  @ProtoMember(5, mapOf('string', 'float')) prices?: Map<string, number>;
  @ProtoMember(6, 'datetime') placed?: Date;
  @ProtoMember(7, 'bytes', { oneof: 'payment' }) card?: Uint8Array;
  @ProtoMember(8, 'string', { oneof: 'payment' }) voucher?: string;
  @ProtoMember(9, [() => Order]) parts?: Order[];
  @ProtoMember(10, () => Any) extra?: Any;
  @ProtoMember(11, 'guid', { compatibilityLevel: 300 }) id?: string;
  @ProtoMember(12, 'bool', { jsonName: '[shop.is_gift]' }) isGift = false;
  @ProtoMember(13, () => Order, { dataFormat: DataFormat.Group }) backOrder?: Order;
  @ProtoMember(14, asName({ new: 0, 'in-progress': 1 }, 'State')) state = 'new';
}

@ProtoContract()
@ProtoInclude(5, () => Dog)
@ProtoInclude(6, () => Cat)
class Pet {
  @ProtoMember(1, 'string') name = '';
  @ProtoMember(9, 'int32') age = 0;
}

@ProtoContract()
class Dog extends Pet {
  @ProtoMember(1, 'int32') tricks = 0;
}

@ProtoContract()
class Cat extends Pet {}

const bytesOf = (value: object) => toHex(Serializer.serialize(value));

const order = create(Order, {
  carrier: 2,
  note: 'é "😀"\n',
  prio: 2,
  sizes: [-1, 3],
  prices: new Map([['tea', Math.fround(0.1)]]),
  placed: new Date(86_400_000),
  card: fromHex('00 41 ff'),
  isGift: true,
  state: 'in-progress',
});

const TEXT = `ship_via: 2
note: "é \\"😀\\"\\n"
prio: High
sizes: -1
sizes: 3
prices {
  key: "tea"
  value: 0.1
}
placed {
  value: 1
}
card: "\\000A\\377"
[shop.is_gift]: true
state: in_progress
`;

test('a message has the names and the layout of its schema', () => {
  expect(toText(Order, order)).toBe(TEXT);
  expect(bytesOf(fromText(Order, TEXT))).toBe(bytesOf(order));
});

test('a subtype is a field of its base, in the place of its number', () => {
  const dog = create(Dog, { name: 'Rex', age: 3, tricks: 2 });
  const text = 'name: "Rex"\nDog {\n  tricks: 2\n}\nage: 3\n';
  expect([toText(Pet, dog), toText(Dog, dog)]).toEqual([text, text]);
  expect(fromText(Pet, text)).toStrictEqual(dog);
});

test('a group has the name that the syntax gives it', () => {
  const value = { backOrder: {} };
  expect(toText(Order, value)).toBe('backOrder {\n}\n');
  expect(toText(Order, value, { syntax: 'proto2' })).toBe('BackOrder {\n}\n');
});

test('a root that is no message is the one field of one', () => {
  expect([toText('int64', 7n), toText(['bool'], [true])]).toEqual(['value: 7\n', 'items: true\n']);
  expect(fromText(['int32'], 'items: [0x10, 010, -1]')).toEqual([16, 8, -1]);
});

test('an empty packed list stays apart from an absent one', () => {
  expect(toText(Order, { sizes: [] })).toBe('sizes: []\n');
  expect([fromText(Order, 'sizes: []').sizes, fromText(Order, '').sizes]).toEqual([[], undefined]);
});

test.each([
  ['prio: Prio_UNSPECIFIED', { prio: 0 }],
  ['prio: Prio_Low', { prio: 1 }],
  ['isGift: t', { isGift: true }],
  ['backOrder <ship_via: 1>', { backOrder: { carrier: 1 } }],
  ['BackOrder {ship_via: 1}', { backOrder: { carrier: 1 } }],
  ['gone { a: [1, "b"] } ship_via: 1', { carrier: 1 }],
  ['# as in protoc\rship_via: 1\nprio: 1', { carrier: 0, prio: 1 }],
  ['ship_via: -0\rprio: -0', { carrier: 0, prio: 0 }],
  [`note: 'a' "\\x62\\u00e9\\U0001F600";`, { note: 'abé😀' }],
])('reads %j', (text, expected) => {
  expect(fromText(Order, text)).toMatchObject(expected);
});

test('a byte-order mark, CRLF and UTF-16 read like a clean file', () => {
  const windows = `\ufeff# Orders\n${TEXT}`.replaceAll('\n', '\r\n');
  const utf16 = () => Buffer.from(windows, 'utf16le');
  for (const input of [windows, Buffer.from(windows), utf16(), utf16().swap16()]) {
    expect(bytesOf(fromText(Order, input))).toBe(bytesOf(order));
  }
});

test.each([
  [
    'shipvia: 1',
    'INVALID_VALUE',
    'no field "shipvia". Did you mean "ship_via"? (line 2, column 1)',
  ],
  ['[shop.other]: 1', 'INVALID_VALUE', 'set ignoreUnknownFields (line 2, column 1)'],
  ['ship_via 1', 'MALFORMED', 'expected a colon, got "1" (line 2, column 10)'],
  ['ship_via: 2147483648', 'INVALID_VALUE', 'out of the range of int32 (line 2, column 11)'],
  ['ship_via: 1.5', 'INVALID_VALUE', 'Order.ship_via: expected a value of type int32, got "1.5"'],
  ['prio: high', 'INVALID_VALUE', 'Did you mean "High"? (line 2, column 7)'],
  ['prio: Not_High', 'INVALID_VALUE', 'expected a name or a number of Prio'],
  ['prio: 1 prio: 2', 'MALFORMED', 'prio appears twice (line 2, column 9)'],
  ['card: "" voucher: ""', 'MALFORMED', 'voucher and card exclude each other'],
  ['note: "C:\\data"', 'MALFORMED', 'expected an escape'],
  ['note: "\\400"', 'MALFORMED', 'up to \\377'],
  ['note: "\ud800"', 'INVALID_VALUE', 'got U+D800'],
  ['note: "a\n"', 'MALFORMED', 'expected the closing quote'],
  ['parts { parts {', 'TRUNCATED', 'expected a field or }, but the text ends (line 2, column 16)'],
  ['parts { >', 'MALFORMED', 'expected a field or }'],
  ['1: 5', 'INVALID_VALUE', 'field 1 is declared. Write it as ship_via (line 2, column 1)'],
  ['extra { [a.b/shop.Order] {} }', 'INVALID_VALUE', 'List its class in the types option (line 2'],
  // The binary reader finds these.
  [
    `parts { note: "${'a'.repeat(300)}" }\n parts { id: "x" }`,
    'INVALID_VALUE',
    'line 3, column 10',
  ],
  ['prio: 1\nnote: "\\xff"\nship_via: 1', 'INVALID_UTF8', '(line 3, column 1)'],
  ['placed { value: 99999999 }\nprio: 1', 'INVALID_VALUE', '(line 2, '],
])('refuses %j, and says where', (text, code, part) => {
  expect(thrownBy(() => fromText(Order, `# Orders\r\n${text}`))).toMatchObject({
    name: 'DeserializeError',
    code,
    offset: -1,
    message: expect.stringContaining(part),
  });
});

test('refuses a file in a code page, a second subtype and a value of the wrong type', () => {
  expect(thrownBy(() => fromText(Order, Buffer.from('\nnote: "é"', 'latin1'))).message).toMatch(
    /Save it as UTF-8.*line 2/,
  );
  expect(thrownBy(() => fromText(Pet, 'Dog {} Cat {}')).message).toContain('exclude each other');
  expect(thrownBy(() => toText(Order, { note: 1 as never })).path).toBe('Order.note');
});

test.each(['uint32', 'uint64', 'fixed32', 'fixed64', 'bool'] as const)(
  'as in protoc, %s takes no sign before a zero',
  (type) => {
    for (const zero of ['-0', '-00', '-0x0', '- 0']) {
      expect(thrownBy(() => fromText(type, `value: ${zero}`)).message).toContain(`of ${type}`);
    }
  },
);

test('takes the options that JSON and getProto take', () => {
  expect(fromText(Order, 'other: 1 prio: 2', { ignoreUnknownKeys: true }).prio).toBe(2);
  expect(toText(Order, { backOrder: {} }, { syntax: 'edition2026' })).toBe('backOrder {\n}\n');
});

describe('the other format', () => {
  test.each([
    TEXT,
    'note:"a"',
    '\ufeffnote: "é"\r\n',
    '\n  placed {\n  }',
    '[shop.is_gift]: true',
    `# ${'A licence. '.repeat(20)}\nprio: 1`,
  ])('deserialize names fromText for %j', (text) => {
    for (const input of [Buffer.from(text), text as never]) {
      expect(thrownBy(() => Serializer.deserialize(Order, input)).message).toContain(
        'use fromText',
      );
    }
  });

  test('but not for a message of text that is cut short', () => {
    const bytes = Serializer.serialize(create(Pet, { name: 'user:'.padEnd(32, '1') }));
    const error = thrownBy(() => Serializer.deserialize(Pet, bytes.subarray(0, 20)));
    expect(error.message).not.toContain('fromText');
  });

  test.each([
    [Serializer.serialize(order)],
    [Serializer.serialize(order).toString()],
    [Serializer.serialize(create(Pet, { name: 'Rex the 2nd!' }))],
    [fromHex('08 00')],
    [Uint8Array.of(0x70, 0x96, 1).buffer],
  ])('fromText names deserialize: %#', (input) => {
    expect(thrownBy(() => fromText(Order, input)).message).toMatch(/Read it with deserialize$/);
  });

  test('but not for wrong text that happens to be whole fields', () => {
    for (const text of ['hi', 'x{x\n']) {
      expect(thrownBy(() => fromText(Order, Buffer.from(text))).message).toContain('line');
    }
  });
});

test.each([
  ['a key', (long) => `${long}: 1`],
  ['an extension', (long) => `[${long}]: 1`],
  ['a type URL', (long) => `extra { [a/${long.slice(0, 4000)}] {} }`],
  ['a second type URL', (long) => `extra { value: "" [a/${long.slice(0, 4000)}] {} }`],
  ['an enum name', (long) => `prio: -${long}`],
  ['an integer', (long) => `ship_via: ${long.replaceAll('a', '1')}`],
  ['a float', (long) => `prices { value: 1${long} }`],
  ['a field number', (long) => `${long.replaceAll('a', '1')}: 1`],
  ['a guid', (long) => `id: "${long}"`],
  ['an open string', (long) => `note: "${long}`],
])('the error for %s that is very long is short', (_, textOf) => {
  const error = thrownBy(() => fromText(Order, textOf('a'.repeat(200_000))));
  expect(error.name).toBe('DeserializeError');
  expect(error.message.length).toBeLessThan(400);
});

test('a name that the format cannot spell is a fault of the model', () => {
  @ProtoContract()
  class Priced {
    @ProtoMember(1, 'int32') $cents = 0;
  }
  expect(modelErrorOf(() => toText(Priced, {}))).toContain('Set another with the name option');
});

describe('unknown fields', () => {
  const hex = 'a0 01 07 ad 01 01 00 00 00 b1 01 02 00 00 00 00 00 00 00 ba 01 02 08 01';
  // A group, and bytes that would be a message but for a varint that is longer than it need be.
  const bytes = fromHex(`${hex} c3 01 08 01 c4 01 ca 01 03 08 81 00`);
  const text = `20: 7
21: 0x00000001
22: 0x0000000000000002
23 {
  1: 1
}
24 <
  1: 1
>
25: "\\010\\201\\000"
`;

  test('come back with their wire types', () => {
    expect(toText(Order, Serializer.deserialize(Order, bytes))).toBe(text);
    expect(bytesOf(fromText(Order, text))).toBe(toHex(bytes));
  });

  test('are dropped only when asked', () => {
    const options = { keepUnknownFields: false };
    expect(toText(Order, Serializer.deserialize(Order, bytes), options)).toBe('');
    expect(thrownBy(() => fromText(Pet, text)).message).toContain('Pet has no field "20"');
    const more = `${text} [a.b]: -inf c: ['d' "e", {f: 1}] age: 1`;
    expect(fromText(Pet, more, { ignoreUnknownFields: true }).age).toBe(1);
  });
});

describe('Any', () => {
  const options = { types: [Order, Pet] };
  const typeUrl = 'type.googleapis.com/shop.Order';

  test('is spelt out if its type is listed, and is bytes otherwise', () => {
    const any = packAny(create(Order, { carrier: 2 }));
    expect(toText(Any, any, options)).toBe(`[${typeUrl}] {\n  ship_via: 2\n}\n`);
    expect(toText(Any, any)).toBe(`type_url: "${typeUrl}"\nvalue: "\\010\\002"\n`);
    expect(unpackAny(fromText(Any, `[${typeUrl}] { prio: Low }`, options), Order)?.prio).toBe(1);
  });

  test.each([
    ['every kind of member', packAny(order)],
    ['a packed list of one', packAny(create(Order, { sizes: [1] }))],
    ['a subtype', packAny(create(Dog, { name: 'Rex', tricks: 1 }))],
    ['another Any', packAny(create(Order, { extra: create(Any, packAny(order)) }))],
    ['a field that its class would drop', { typeUrl: 'a.b/Pet', value: fromHex('a0 01 07') }],
    ['a field that comes twice', { typeUrl, value: fromHex('08 01 08 02') }],
    ['invalid UTF-8', { typeUrl, value: fromHex('12 01 ff') }],
    ['no message', { typeUrl, value: fromHex('08 01 4a 02 0f') }],
    ['an odd URL', { typeUrl: 'https://a.b/shop.Order', value: fromHex('08 01') }],
  ])('keeps the bytes of %s', (_, any) => {
    const copy = fromText(Any, toText(Any, any, options), options);
    expect([copy.typeUrl, toHex(copy.value)]).toEqual([any.typeUrl, toHex(any.value)]);
  });
});

describe('limits', () => {
  const nested = (name: string, depth: number) => `${name} {`.repeat(depth) + '}'.repeat(depth);
  const codeOf = (text: string, limits: object) => {
    const options = { model: RuntimeTypeModel.create(limits), ignoreUnknownFields: true };
    return thrownBy(() => fromText(Order, text, options)).code;
  };

  test.each(['parts', '20', 'skipped'])('maxDepth holds for the field %s', (name) => {
    const model = RuntimeTypeModel.create({ maxDepth: 4 });
    const options = { model, ignoreUnknownFields: true };
    expect(fromText(Order, nested(name, 3), options)).toBeInstanceOf(Order);
    expect(codeOf(nested(name, 4), { maxDepth: 4 })).toBe('MAX_DEPTH');
    expect(codeOf(nested(name, 50_000), { maxDepth: 1e6 })).toBe('MAX_DEPTH');
  });

  test('maxElements, maxMemory and maxMessageSize hold', () => {
    expect(codeOf('parts {} '.repeat(1000), { maxMemory: 100_000 })).toBe('MAX_MEMORY');
    expect(codeOf('parts {} '.repeat(9), { maxElements: 8 })).toBe('MAX_ELEMENTS');
    expect(codeOf(TEXT, { maxMessageSize: 100 })).toBe('MAX_MESSAGE_SIZE');
    const model = RuntimeTypeModel.create({ maxMessageSize: 100 });
    expect(thrownBy(() => toText(Order, order, { model })).code).toBe('MAX_MESSAGE_SIZE');
  });
});
