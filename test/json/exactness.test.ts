import { asName, asTicks, enumOf, mapOf, ProtoContract, ProtoMember } from 'protocontract';
import { fromJson, fromJsonString, jsonObject, jsonValue, toJson } from 'protocontract/json';
import { getProto } from 'protocontract/schema';
import fc from 'fast-check';
import { thrownBy } from '../support/errors';

describe('the names that getProto gives an enum', () => {
  @ProtoContract()
  class Task {
    @ProtoMember(1, enumOf({ Low: 1, High: 2 }, 'Prio')) prio = 0;
    @ProtoMember(2, [enumOf({ Red: 3 })]) colours: number[] = [];
    @ProtoMember(3, asName({ new: 0, 'in-progress': 4, '2nd': 5 }, 'shop.State')) state = 'new';
    @ProtoMember(4, mapOf('string', enumOf({ Up: 6 }))) ways = new Map<string, number>();
  }
  const JSON_OF = {
    Prio: (prio) => ({ prio }),
    TaskColours: (colour) => ({ colours: [colour] }),
    State: (state) => ({ state }),
    TaskWays: (a) => ({ ways: { a } }),
  };

  test.each([false, true])('are all read, with includeEnumNamePrefix %s', (prefix) => {
    const enums = [
      ...getProto(Task, { includeEnumNamePrefix: prefix }).matchAll(/enum (\w+) \{([^}]+)\}/g),
    ];
    expect(enums.map(([, name]) => name).sort()).toEqual(Object.keys(JSON_OF).sort());
    for (const [, enumName, body] of enums) {
      for (const [, name, number] of body.matchAll(/(\w+) = (\d+)/g)) {
        const [byName, byNumber] = [name, +number].map(JSON_OF[enumName]);
        expect(fromJson(Task, byName)).toEqual(fromJson(Task, byNumber));
      }
    }
  });

  test.each([
    { prio: 'State_UNSPECIFIED' },
    { state: 'State_UNSPECIFIED' },
    { colours: ['Not_Red'] },
  ])('do not include %j', (json) => {
    expect(thrownBy(() => fromJson(Task, json)).code).toBe('INVALID_VALUE');
  });
});

describe('an integer in a jsonValue', () => {
  test.each(['9007199254740993', '-18446744073709551615', '[{"id": 1234567890123456789}]'])(
    'is refused where %s would come back as another',
    (text) => {
      expect(thrownBy(() => fromJsonString(jsonValue, text)).message).toContain('Quote it');
      expect(thrownBy(() => fromJsonString(jsonObject, `{"a":${text}}`)).code).toBe(
        'INVALID_VALUE',
      );
    },
  );

  test('is read if it is a double, in all its digits or as JavaScript writes it', () => {
    const check = (integer: bigint) => {
      const double = Number(integer);
      for (const text of [`${BigInt(double)}`, `${double}`]) {
        expect(fromJsonString(jsonValue, text)).toBe(double);
      }
    };
    fc.assert(fc.property(fc.bigInt(-(2n ** 72n), 2n ** 72n), check), { seed: 1 });
  });
});

describe('exactTimes', () => {
  const exact = { exactTimes: true };

  test.each([
    ['timespan', '9007199.254740993s'],
    ['timespan', '1700000000.0000001s'],
    [asTicks('timespan'), '0.000000001s'],
    ['datetime', '2024-02-29T12:30:00.123456789Z'],
  ] as const)('refuses a time that would be rounded (%#)', (type, text) => {
    expect(toJson(type, fromJson(type, text) as never)).not.toBe(text);
    expect(thrownBy(() => fromJson(type, text, exact)).message).toContain('holds exactly');
  });

  test('takes every duration that toJson writes', () => {
    const check = (ms: number) => {
      const json = toJson('timespan', ms);
      expect(toJson('timespan', fromJson('timespan', json, exact))).toBe(json);
    };
    const decimals = fc.tuple(fc.maxSafeInteger(), fc.integer({ min: 1, max: 9 }));
    fc.assert(
      fc.property(
        decimals.map(([digits, places]) => digits / 10 ** places),
        check,
      ),
      { seed: 1, numRuns: 500 },
    );
  });
});
