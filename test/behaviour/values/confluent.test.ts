import { create, fromConfluent, readConfluentHeader, toConfluent } from 'protocontract';
import { withFraming } from 'protocontract/precompiled';
import { describeBackEnds } from '../../support/back-ends';
import { fromHex, toHex } from '../../support/bytes';
import { thrownBy } from '../../support/errors';
import { precompile } from '../../support/precompiled';
import {
  CONFLUENT_HEADERS,
  GUID_HEADERS,
  SCHEMA_GUID,
  WITHOUT_INDEXES,
} from '../../support/confluent-headers';
import { seededRandom } from '../../support/random';
import { Dog, Pet } from './contracts';

describeBackEnds("Confluent's header", (createModel) => {
  const options = { model: createModel() };
  const value = create(Pet, { name: 'a', legs: 0 });

  test.each(CONFLUENT_HEADERS)(
    'of the schema %p and the indexes %j',
    (schemaId, messageIndexes, header) => {
      const hex = `${header} 0a 01 61`;
      expect(toHex(toConfluent(Pet, value, schemaId, messageIndexes, options))).toBe(hex);
      expect(fromConfluent(Pet, fromHex(hex), options)).toEqual({
        value,
        schemaId,
        messageIndexes,
      });
    },
  );

  test.each([
    ...CONFLUENT_HEADERS.map(
      ([schemaId, messageIndexes, hex]) => [hex, { schemaId, messageIndexes }] as const,
    ),
    ...GUID_HEADERS.map(
      ([messageIndexes, hex]) =>
        [hex, { schemaId: -1, schemaGuid: SCHEMA_GUID, messageIndexes }] as const,
    ),
  ])('%s is read alone, before a message, and from a Kafka header', (hex, header) => {
    const [bytes, body] = [fromHex(hex), fromHex('0a 01 61')];
    const forms = [
      [Buffer.concat([bytes, body]), undefined],
      [Buffer.concat([bytes, body]), null],
      [Buffer.concat([bytes, body]), []],
      [body, bytes],
      [body, [fromHex('07'), bytes]],
    ] as const;
    for (const [input, kafkaHeader] of forms) {
      const given = { ...options, kafkaHeader };
      expect(fromConfluent(Pet, input, given)).toStrictEqual({ value, ...header });
      expect(readConfluentHeader(input, given)).toStrictEqual(header);
    }
    // It does not look at the message.
    expect(readConfluentHeader(fromHex(`${hex} ff`))).toStrictEqual(header);
    for (let end = 0; end < bytes.length; end++) {
      const kafkaHeader = bytes.subarray(0, end);
      expect(thrownBy(() => readConfluentHeader(kafkaHeader))).toMatchObject({ code: 'TRUNCATED' });
      expect(() => fromConfluent(Pet, body, { ...options, kafkaHeader })).toThrow('ends inside');
    }
  });

  test('in a Kafka header, it may be text that has lost nothing', () => {
    const read = (kafkaHeader: string) => readConfluentHeader(fromHex(''), { kafkaHeader });
    expect(read('\0\0\0\0\x07\0')).toEqual({ schemaId: 7, messageIndexes: [0] });
    expect(() => read(`${Buffer.from(fromHex(GUID_HEADERS[0][1]))}`)).toThrow(
      'read as text are damaged',
    );
  });

  describe('with messageIndexes: false', () => {
    const without = { ...options, messageIndexes: false };

    test.each(WITHOUT_INDEXES)('%j is written and read', (pet, hex) => {
      const bytes = fromHex(hex);
      for (const indexes of [undefined, [0], []]) {
        expect(toHex(toConfluent(Pet, pet, 1, indexes, without))).toBe(toHex(bytes));
      }
      const expected = { value: create(Pet, pet), schemaId: 1, messageIndexes: [] };
      expect(fromConfluent(Pet, bytes, without)).toStrictEqual(expected);
    });

    test('the message may be empty, and indexes are neither dropped nor read as fields', () => {
      expect(fromConfluent(Pet, fromHex('00 00000001'), without).value.legs).toBe(0);
      expect(() => toConfluent(Pet, value, 1, [1], without)).toThrow('no message indexes');
      for (const [, , hex] of CONFLUENT_HEADERS) {
        expect(() => readConfluentHeader(fromHex(hex), without)).toThrow(
          'Leave out messageIndexes',
        );
      }
    });

    test('no message is misread where the option was forgotten', () => {
      const random = seededRandom(1);
      const tails = ['', '0d 00000000', '0b 0c', '09 0000000000000000', '8001 00', 'f8ffffff0f 00'];
      const digits = () => `${random(100_000)}`.repeat(random(3));
      for (let round = 0; round < 300; round++) {
        const pet = { name: round % 2 ? digits() : undefined, legs: random(40) };
        tails.push(toHex(options.model.for(Pet).serialize(pet)));
      }
      for (const id of ['00 00000001', `01 ${'00'.repeat(16)}`]) {
        for (const tail of tails) {
          const bytes = fromHex(`${id} ${tail}`);
          expect(() => fromConfluent(Pet, bytes, options)).toThrow('messageIndexes: false');
          expect(() => readConfluentHeader(bytes)).toThrow('messageIndexes: false');
        }
      }
    });
  });

  test('four indexes need messageIndexes: true only if they could be fields', () => {
    const plain = toConfluent(Pet, value, 1, [0, 0, 0, 0], options);
    expect(fromConfluent(Pet, plain, options).value).toEqual(value);
    const bytes = fromHex('00 00000001 0a 04 32303234 0a 01 61');
    expect(() => fromConfluent(Pet, bytes, options)).toThrow('messageIndexes: true');
    const expected = { value, schemaId: 1, messageIndexes: [2, 25, 24, 25, 26] };
    expect(fromConfluent(Pet, bytes, { ...options, messageIndexes: true })).toEqual(expected);
    const apart = { ...options, kafkaHeader: bytes.subarray(0, -3) };
    expect(fromConfluent(Pet, bytes.subarray(-3), apart)).toEqual(expected);
  });

  test('deserialize names a header with a GUID', () => {
    const bytes = fromHex(`${GUID_HEADERS[0][1]} 0a 01 61`);
    expect(() => options.model.deserialize(Pet, bytes)).toThrow(
      'first 18 bytes, or use fromConfluent',
    );
  });

  test('is for the first message unless told, and may stand alone', () => {
    const bytes = toConfluent('string', 'a', 1);
    expect(toHex(bytes)).toBe('00 00 00 00 01 00 0a 01 61');
    expect(fromConfluent(Pet, bytes.subarray(0, 6), options).value.legs).toBe(0);
  });

  test('carries subtypes and large messages, and reads the long form of [0]', () => {
    const dog = create(Dog, { name: 'a'.repeat(100_000) });
    expect(fromConfluent(Pet, toConfluent(Pet, dog, 7, [1], options), options).value).toStrictEqual(
      dog,
    );
    expect(fromConfluent(Pet, fromHex('00 00000001 02 00'), options).messageIndexes).toEqual([0]);
  });

  test.each([
    ['', 'TRUNCATED', 'ends inside'],
    ['00 000000', 'TRUNCATED', 'ends inside'],
    ['00 00000001', 'TRUNCATED', 'ends inside'],
    ['00 00000001 04 02', 'TRUNCATED', 'ends inside'],
    ['00 00000001 02 80', 'TRUNCATED', 'ends inside'],
    ['0a 01 61', 'MALFORMED', 'the magic byte 0, not 10'],
    ['02 00000001 00', 'MALFORMED', 'pass that as kafkaHeader'],
    ['01 00000001 00', 'TRUNCATED', 'ends inside'],
    ['00 00000001 7b 7d', 'MALFORMED', 'no valid message indexes'],
    ['00 00000001 02 01', 'MALFORMED', 'no valid message indexes'],
    ['00 00000001 02 8080808010', 'MALFORMED', 'no valid message indexes'],
    ['00 ffffffff 00', 'MALFORMED', 'negative schema id'],
    ['00 00000001 feffffff0f', 'MAX_DEPTH', 'message indexes'],
    ['00 00000001 00 0a 05 61', 'TRUNCATED', 'Pet.name'],
  ])('%p is refused with %s', (hex, code, text) => {
    expect(thrownBy(() => fromConfluent(Pet, fromHex(hex), options))).toMatchObject({
      name: 'DeserializeError',
      code,
      message: expect.stringContaining(text),
    });
  });

  test('refuses a tombstone, and arguments that no header can hold', () => {
    expect(() => fromConfluent(Pet, null as never, options)).toThrow(
      'A tombstone holds no message',
    );
    for (const id of [-1, 1.5, 2 ** 31, '1', undefined]) {
      expect(() => toConfluent(Pet, value, id as number, [0], options)).toThrow(
        'a schema id from 0',
      );
    }
    for (const indexes of [[], [-1], [0.5], 1, options]) {
      expect(() => toConfluent(Pet, value, 1, indexes as [], options)).toThrow('message index');
    }
  });

  test("the model's limits hold for the message, without the header", () => {
    const small = { model: createModel({ maxMessageSize: 3 }) };
    expect(fromConfluent(Pet, toConfluent(Pet, value, 1, [0], small), small).value).toEqual(value);
    const large = toConfluent(Pet, new Dog(), 1);
    expect(thrownBy(() => fromConfluent(Pet, large, small))).toMatchObject({
      code: 'MAX_MESSAGE_SIZE',
    });
  });
});

test("Confluent's header takes a precompiled model", () => {
  const options = { model: withFraming(precompile(undefined, [Pet]).load()) };
  const bytes = toConfluent(Pet, { name: 'a', legs: 0 }, 1, [0], options);
  expect(toHex(bytes)).toBe('00 00 00 00 01 00 0a 01 61');
  expect(fromConfluent(Pet, bytes, options).value).toEqual(create(Pet, { name: 'a', legs: 0 }));
});
