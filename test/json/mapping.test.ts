import {
  asName,
  asNumber,
  asString,
  asTicks,
  enumOf,
  mapOf,
  objectOf,
  recordOf,
  setOf,
  surrogate,
  tupleOf,
} from 'protocontract';
import { fromJson, fromJsonString, toJson, toJsonString } from 'protocontract/json';
import { BACK_ENDS, createModelIn } from '../support/back-ends';
import { thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';

enum Status {
  Draft,
  Placed,
  Alias = Placed,
}
const status = enumOf(Status, 'Status');
const wide = enumOf({ None: 0n, Far: 2n ** 40n }, 'Wide', 'int64');
const named = asName({ open: 0, paid: 1 });
const url = surrogate('string', {
  toWire: (each: URL) => each.href,
  fromWire: (href) => new URL(href),
});
const GUID = '00112233-4455-6677-8899-aabbccddeeff';

/** A type, a value, and its text. */
const FORMS: [unknown, unknown, string][] = [
  ['int32', -5, '-5'],
  ['uint32', 4294967295, '4294967295'],
  ['int64', -(2n ** 63n), '"-9223372036854775808"'],
  [asNumber('int64'), 12, '"12"'],
  [asString('uint64'), '18446744073709551615', '"18446744073709551615"'],
  ['double', 0.1, '0.1'],
  [['double'], [NaN, Infinity, -Infinity, -0], '["NaN","Infinity","-Infinity","-0"]'],
  [['float'], [0.1, 1e-30, 3.4e38].map(Math.fround), '[0.1,1e-30,3.4e+38]'],
  ['bool', true, 'true'],
  ['string', 'é"\n\ud800', '"é\\"\\n\\ud800"'],
  ['bytes', Buffer.from([251, 255]), '"+/8="'],
  ['datetime', new Date('0099-02-28T12:30:00.120Z'), '"0099-02-28T12:30:00.120Z"'],
  [asTicks('datetime'), 621355967999999999n, '"1969-12-31T23:59:59.999999900Z"'],
  [['timespan'], [0, 1500, -0.001], '["0s","1.500s","-0.000001s"]'],
  [asTicks('timespan'), -(2n ** 63n), '"-922337203685.477580800s"'],
  ['guid', GUID, `"${GUID}"`],
  ['decimal', '32.3800', '"32.3800"'],
  ['dateonly', '2024-02-29', '"2024-02-29"'],
  ['timeonly', '23:59:59.5', '"23:59:59.5"'],
  [[status], [0, 1, 7], '["Draft","Placed",7]'],
  [[wide], [2n ** 40n, 5n, 2n ** 60n], '["Far",5,"1152921504606846976"]'],
  [[named], ['paid', '7'], '["paid",7]'],
  [
    ['object'],
    [1, 1n, 0.5, '1', null],
    '[{"int32":1},{"int64":"1"},{"double":0.5},{"string":"1"},null]',
  ],
  [objectOf({ 1: asNumber('int64'), 2: 'int64' }), 1n, '{"int64_2":"1"}'],
  [url, new URL('https://example.com/'), '"https://example.com/"'],
  [tupleOf(['string', 'int32']), ['a', 0], '{"item1":"a","item2":0}'],
  [setOf('string'), new Set(['b', 'a']), '["b","a"]'],
  [Int16Array, Int16Array.of(-1, 2), '[-1,2]'],
  [mapOf('bool', 'int32'), new Map([[true, 0]]), '{"true":0}'],
  [
    mapOf(status, ['int32']),
    new Map([
      [1, [2]],
      [7, []],
    ]),
    '{"Placed":[2],"7":[]}',
  ],
  [
    mapOf('int32', 'bool'),
    new Map([
      [9, true],
      [-1, true],
      [2, false],
    ]),
    '{"9":true,"-1":true,"2":false}',
  ],
  [mapOf(['int32'], 'bool'), new Map([[[1, 2], true]]), '[{"key":[1,2],"value":true}]'],
  [recordOf('int32'), JSON.parse('{"__proto__":1}'), '{"__proto__":1}'],
];

/** A type, text that is another spelling, and its value. */
const SPELLINGS: [unknown, string, unknown][] = [
  [['int32'], '["5",5.0,"1e2",-0]', [5, 5, 100, 0]],
  ['int64', '9007199254740993', 9007199254740993n],
  [['uint64'], '[1.8446744073709551615e19, 12e17]', [2n ** 64n - 1n, 12n * 10n ** 17n]],
  [asString('int64'), '-9007199254740993', '-9007199254740993'],
  [wide, '1152921504606846977', 2n ** 60n + 1n],
  ['decimal', '1.10', '1.10'],
  ['decimal', '0.1234567890123456789012345678', '0.1234567890123456789012345678'],
  [['decimal'], '[0.0000001, 12, 0.5]', ['0.0000001', '12', '0.5']],
  [['decimal'], '[1.50e1, 5E-3, "2e2"]', ['15.0', '0.005', '200']],
  ['double', '"1.5"', 1.5],
  ['bytes', '"-_8"', Buffer.from([251, 255])],
  ['guid', `"${GUID.toUpperCase()}"`, GUID],
  ['datetime', '"2024-03-01T01:30:00+02:00"', new Date('2024-02-29T23:30:00Z')],
  ['datetime', '"2024-03-01T01:30:00"', new Date('2024-03-01T01:30:00Z')],
  ['datetime', '"2024-03-01 01:30:00+02"', new Date('2024-02-29T23:30:00Z')],
  ['datetime', '"2024-03-01T01:30:00-0230"', new Date('2024-03-01T04:00:00Z')],
  ['timespan', '"-1.00:00:01.5"', -86_401_500],
  [[status], '["Alias",1,"7"]', [1, 1, 7]],
  [[named], '[1,0]', ['paid', 'open']],
];

/** A type, text that is no value of it, and a part of the message. */
const REFUSALS: [unknown, string, string][] = [
  ['int32', '2147483648', 'from -2147483648 to 2147483647, got 2147483648'],
  ['int32', '1.5', 'expected an integer'],
  [['uint32'], '[-1]', 'from 0 to 4294967295'],
  ['int64', '1e999999999', 'expected an integer'],
  ['int64', '9223372036854775808', '2^63'],
  [asNumber('int64'), '9007199254740993', 'got 9007199254740993. Drop asNumber'],
  ['double', '1e999', 'range of a double'],
  ['float', '1e39', 'range of a float'],
  ['bool', '"true"', 'true or false'],
  ['string', '{}', 'expected a string, got an object'],
  ['bytes', '"a b="', 'base64'],
  ['bytes', '"abcde"', 'base64'],
  ['datetime', '"2023-02-29T00:00:00Z"', 'a time such as'],
  ['datetime', '"01/02/2024"', 'a time such as'],
  ['datetime', '"2024-03-01"', 'a time such as'],
  ['datetime', '1700000000', 'a time such as'],
  ['timespan', '1500', 'a duration such as'],
  ['timespan', '"922337203686s"', 'range of a TimeSpan'],
  ['guid', '"1234"', 'expected a guid'],
  ['decimal', '"1,5"', 'a decimal'],
  ['decimal', '1e-29', '28 decimal places'],
  ['dateonly', '"2023-02-29"', 'a date such as'],
  [status, '"placed"', 'Did you mean "Placed"?'],
  ['object', '5', 'one of the keys int32, string'],
  ['object', '{"int32":1,"bool":true}', 'second key'],
  [url, '"no url"', "surrogate's fromWire threw"],
  [['string'], '["a",null]', 'cannot hold null'],
  [['string'], '"a"', 'expected an array'],
  [Int8Array, '[200]', 'does not fit Int8Array'],
  [mapOf('int32', 'bool'), '{"1":true,"1.0":false}', 'each key once'],
  [mapOf('int32', 'bool'), '[]', 'expected an object, got an array'],
  [mapOf(['int32'], 'bool'), '[{"key":[1],"value":true,"other":1}]', '"key" or "value"'],
];

/** A type, and a value that it does not hold. */
const WRONG_VALUES: [unknown, unknown][] = [
  ['int32', 1.5],
  [['int32'], [1, '2']],
  [['uint32'], [-1]],
  [['string'], ['a', null]],
  ['int64', 1],
  ['float', 1e39],
  ['double', '1'],
  ['bool', 1],
  ['string', 5],
  ['bytes', [1]],
  ['datetime', new Date(NaN)],
  ['timespan', Infinity],
  ['guid', 'x'],
  ['decimal', 1.5],
  [status, 'Placed'],
  [named, 'Paid'],
  [['int32'], new Set([1])],
  [mapOf('string', 'int32'), { a: 1 }],
  [mapOf('string', 'int32'), new Map([['a', undefined]])],
];

describe.each(BACK_ENDS)('the JSON of each type (%s)', (compile) => {
  const createModel = (options = {}) => createModelIn(compile, options);
  const model = createModel();
  const options = { model };

  test.each(FORMS.map(([type, value, text]) => ({ type, value, text })))(
    '$text',
    ({ type, value, text }) => {
      expect(toJsonString(type as never, value as never, options)).toBe(text);
      expect(toJson(type as never, value as never, options)).toEqual(JSON.parse(text));
      expect(fromJsonString(type as never, text, options)).toEqual(value);
      expect(fromJson(type as never, JSON.parse(text), options)).toEqual(value);
    },
  );

  test.each(SPELLINGS.map(([type, text, value]) => ({ type, value, text })))(
    'reads $text',
    ({ type, text, value }) => {
      const { Holder } = holderOf(model, type);
      expect(fromJsonString(type as never, text, options)).toEqual(value);
      expect(fromJsonString(Holder, `{"value": ${text}}`, options).value).toEqual(value);
    },
  );

  test.each(REFUSALS.map(([type, text, part]) => ({ type, part, text })))(
    'refuses $text',
    ({ type, text, part }) => {
      const { Holder } = holderOf(model, type);
      expect(thrownBy(() => fromJsonString(Holder, `{"value":${text}}`, options))).toMatchObject({
        name: 'DeserializeError',
        code: 'INVALID_VALUE',
        path: expect.stringMatching(/^Holder\.value/),
        message: expect.stringContaining(part),
      });
    },
  );

  test.each(WRONG_VALUES.map(([type, value]) => ({ type, value })))(
    'refuses $value as the binary format does',
    ({ type, value }) => {
      const { Holder, write } = holderOf(model, type);
      const { name, code, message } = thrownBy(() => write(value));
      expect(thrownBy(() => toJson(Holder, { value }, options))).toMatchObject({
        name,
        code,
        message,
      });
    },
  );

  test('a number that JSON.parse may have rounded is refused', () => {
    for (const type of ['int64', 'decimal'] as const) {
      const error = thrownBy(() => fromJson(type, JSON.parse('9007199254740993'), options));
      expect(error.message).toContain('give the text to fromJsonString');
    }
  });

  test('a Date keeps the digits below its millisecond', () => {
    const text = '"2024-02-29T12:30:00.123456700Z"';
    expect(toJsonString('datetime', fromJsonString('datetime', text, options), options)).toBe(text);
  });

  test('a Map keeps its order through the object that toJson gives, until that is changed', () => {
    const type = mapOf('int32', 'int32');
    const json = toJson(
      type,
      new Map([
        [2, 0],
        [1, 0],
      ]),
      options,
    ) as Record<string, number>;
    expect([...fromJson(type, json, options).keys()]).toEqual([2, 1]);
    delete json[2];
    json[3] = 0;
    expect([...fromJson(type, json, options).keys()]).toEqual([1, 3]);
  });

  test('indented text is laid out as JSON.stringify does it', () => {
    const type = [
      tupleOf([mapOf('string', mapOf('int32', ['string'])), mapOf('int32', 'int32')]),
    ] as const;
    const inner = new Map([
      [1, ['a\n', 'b']],
      [2, []],
    ]);
    const item = [
      new Map([
        ['x', inner],
        ['y', new Map()],
      ]),
      new Map([[3, 4]]),
    ];
    const value = [item, item] as never;
    const expected = JSON.stringify(toJson(type, value, options), undefined, 3);
    expect(toJsonString(type, value, { indent: 3, model })).toBe(expected);
  });

  test('two keys with one text are refused', () => {
    const map = new Map([
      [new Date(0), 1],
      [new Date(0), 2],
    ]);
    expect(thrownBy(() => toJson(mapOf('datetime', 'int32'), map, options)).message).toContain(
      'two equal keys',
    );
  });

  test("the standard dialect takes none of .NET's spellings", () => {
    const standard = { model: createModel({ dialect: 'standard' }) };
    const texts = {
      datetime: '"2024-03-01T01:30:00"',
      timespan: '"00:00:01"',
      string: '"\\ud800"',
    };
    for (const [type, text] of Object.entries(texts)) {
      expect(thrownBy(() => fromJsonString([type as 'string'], `[${text}]`, standard)).code).toBe(
        'INVALID_VALUE',
      );
    }
  });
});
