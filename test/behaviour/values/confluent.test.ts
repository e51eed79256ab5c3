import { create, fromConfluent, toConfluent } from 'protocontract';
import { withFraming } from 'protocontract/precompiled';
import { describeBackEnds } from '../../support/back-ends';
import { fromHex, toHex } from '../../support/bytes';
import { thrownBy } from '../../support/errors';
import { precompile } from '../../support/precompiled';
import { CONFLUENT_HEADERS } from '../../support/confluent-headers';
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
    ['01 00000001 00', 'MALFORMED', 'the magic byte 0, not 1'],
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
