// Text goes to JSON.parse or to the exact parser, by what is in it. No result may show which.
import {
  asName,
  asNumber,
  asString,
  defineContract,
  enumOf,
  mapOf,
  recordOf,
  RuntimeTypeModel,
} from 'protocontract';
import { fromJson, fromJsonString, jsonValue } from 'protocontract/json';
import fc from 'fast-check';
import { ExactParser } from '../../src/json/read/exact-parser';
import { thrownBy } from '../support/errors';

const Size = { None: 0, One: 1, Ten: 10 };
const INTEGERS = [
  ...['int32', 'uint32', 'sint32', 'fixed32', 'sfixed32'],
  ...['int64', 'uint64', 'sint64', 'fixed64', 'sfixed64'],
  asNumber('int64'),
  asString('uint64'),
  enumOf(Size),
  asName(Size),
  enumOf(Size, { underlying: 'int64' }),
];
const LEAVES = [...INTEGERS, 'float', 'double', 'decimal', 'string', 'bool', jsonValue];

function outcomeOf(read: () => unknown) {
  try {
    const value = read();
    return { value: value instanceof Map ? [...value] : value };
  } catch (error) {
    return { code: error.code, path: error.path };
  }
}

function expectSame(type, text: string, options = {}) {
  const exact = outcomeOf(() => fromJson(type, new ExactParser(text, 512).parse(), options));
  const chosen = outcomeOf(() => fromJsonString(type, text, options));
  expect({ text, ...chosen }).toEqual({ text, ...exact });
}

const run = (digit: string) => fc.nat(22).map((count) => digit.repeat(count));
const digits = fc.stringMatching(/^\d{1,3}$/);
const whole = fc.oneof(
  fc.constantFrom(0n, 1n, 10n),
  fc
    .tuple(fc.constantFrom(24n, 31n, 32n, 53n, 63n, 64n), fc.bigInt(-1n, 1n))
    .map(([bits, step]) => 2n ** bits + step),
  fc.tuple(fc.bigInt(0n, 20n), fc.bigInt(0n, 9n)).map(([zeros, last]) => 10n ** zeros + last),
);
const number = fc.oneof(
  {
    weight: 1,
    arbitrary: fc.constantFrom(
      '3.4028235e38',
      '3.4028236e38',
      '1.4e-45',
      '5e-324',
      '1.7976931348623157e308',
      '1.7976931348623159e308',
    ),
  },
  {
    weight: 30,
    arbitrary: fc
      .tuple(
        fc.constantFrom('', '', '-'),
        whole,
        fc.oneof(
          fc.constant(''),
          fc.tuple(fc.oneof(run('0'), run('9')), digits).map((parts) => `.${parts.join('')}`),
        ),
        fc.oneof(
          fc.constant(''),
          fc.constantFrom('e0', 'E1', 'e+2', 'e-1', 'e-17', 'e18', 'e-400', 'e999'),
        ),
      )
      .map((parts) => parts.join('')),
  },
);

test.each(LEAVES.map((type, index) => [index, type]))(
  'both judge a number alike (type %i)',
  (seed, type) => {
    const list = [type];
    for (const text of fc.sample(number, { seed: seed as number, numRuns: 300 })) {
      expectSame(type, text);
      expectSame(list, `[1,\n ${text}]`);
    }
    expectSame(type, '-0');
  },
);

test.each(INTEGERS.map((type, index) => [index, type]))(
  'a fraction is no integer (type %i)',
  (_, type) => {
    class Holder {}
    defineContract(Holder)
      .add(1, 'id', type)
      .add(2, 'note', 'string')
      .add(3, 'ids', mapOf(type, 'bool'));
    const fractions = [
      '0.99999999999999999999',
      '1.00000000000000000001',
      '2000000000.00000001',
      '123456789012345.001',
      '1e-400',
      '100000000000000001e-17',
    ];
    for (const note of ['hello', 'room: 2E']) {
      const read = (members: string) => fromJsonString(Holder, `{${members},"note":"${note}"}`);
      for (const text of fractions) {
        for (const members of [`"id":${text}`, `"id":"${text}"`, `"ids":{"${text}":true}`]) {
          expect(thrownBy(() => read(members)).code).toBe('INVALID_VALUE');
        }
      }
      for (const text of ['10.0', '1e1', '100E-1', '10.00000000000000000000']) {
        expect(read(`"id":${text}`)).toEqual(read('"id":10'));
      }
      for (const text of ['-0', '0e999']) expect(read(`"id":${text}`)).toEqual(read('"id":0'));
    }
  },
);

test('both keep the order of keys, and refuse one that comes twice', () => {
  const keys = fc.constantFrom(
    '2',
    '1',
    '\\u0031',
    '1\\u0030',
    '\\u0033',
    '1.0',
    '-1',
    'a',
    '\\u0061',
    '__proto__',
    'a\\": ',
  );
  const entry = fc.tuple(
    keys,
    fc.constantFrom(':', ' :', '\n:\t'),
    fc.constantFrom('1', '2', '"x"'),
  );
  const types = [
    mapOf('string', 'int32'),
    mapOf('int32', 'int32'),
    mapOf(enumOf(Size), 'int32'),
    recordOf('int32'),
  ];
  for (const entries of fc.sample(fc.array(entry, { maxLength: 3 }), { seed: 1, numRuns: 400 })) {
    const text = `{${entries.map(([key, colon, value]) => `"${key}"${colon}${value}`)}}`;
    const names = entries.map(([key]) => JSON.parse(`"${key}"`));
    for (const type of types) {
      if (new Set(names).size === names.length) expectSame(type, text);
      else expect(thrownBy(() => fromJsonString(type, text)).message).toContain('appears twice');
    }
  }
});

test.each(['ignoreUnknownFields', 'ignoreUnknownKeys'])(
  'both skip to one depth, with %s',
  (option) => {
    class Skipping {}
    defineContract(Skipping).add(1, 'id', 'decimal');
    const options = { [option]: true, model: RuntimeTypeModel.create({ maxDepth: 2 }) };
    const codesWith = (id: string) =>
      [39, 40].map((depth) => {
        const text = `{"id":${id},"other":${'['.repeat(depth)}null${']'.repeat(depth)}}`;
        return outcomeOf(() => fromJsonString(Skipping, text, options)).code;
      });
    for (const id of ['1', '1.0']) expect(codesWith(id)).toEqual([undefined, 'MAX_DEPTH']);
  },
);
