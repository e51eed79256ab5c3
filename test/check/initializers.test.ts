// An absent string, date or message reads as what the constructor left, so that is part of a contract.
import { asString, surrogate, tupleOf, type ContractOptions } from '../../src';
import { compareLocks } from '../../src/cli/check';
import {
  build,
  findings,
  one,
  type Contract,
  type Contracts,
  type Type,
  type Values,
} from './contracts';

const x = (type: Type, value: unknown, options?: ContractOptions) =>
  one({ x: [1, type] }, { initial: { x: value }, options });
const PRICE: Contract['members'] = {
  currency: [1, 'string'],
  cents: [2, 'int32'],
  tags: [3, ['string']],
};
/** A holds a Price that starts with these values. */
const priced = (values: Values, members = PRICE, name = 'Price'): Contracts => ({
  Price: { members, isPrivate: true },
  Discount: { base: ['Price', 9], isPrivate: true },
  ...one(
    { x: [1, ({ Price }) => Price] },
    { initial: (classes) => ({ x: Object.assign(new classes[name](), values) }) },
  ),
});
/** A is the base of B, which is the base of C. */
const family = (base: Contract, leaf: Contract): Contracts => ({
  ...one({ x: [1, 'string'] }, { initial: { x: 'EUR' }, ...base }),
  B: { base: ['A', 2] },
  C: { base: ['B', 3], ...leaf },
});
const url = surrogate('string', {
  toWire: (value: URL) => value.href,
  fromWire: (text) => new URL(text),
});

test.each<[string, Contracts, Contracts, string]>([
  [
    'a string',
    x('string', 'EUR'),
    x('string', 'USD'),
    'reads as "EUR", and would now read as "USD"',
  ],
  [
    'none',
    x('string', ''),
    x('string', undefined),
    'reads as empty, and would now read as not set',
  ],
  [
    'a date',
    x('datetime', new Date(1)),
    x('datetime', new Date(2)),
    'A.x: where old data lacks it',
  ],
  [
    'bytes',
    x('bytes', Uint8Array.of(1)),
    x('bytes', Uint8Array.of(2)),
    'A.x: where old data lacks it',
  ],
  ['a surrogate', x(url, new URL('a:b')), x(url, new URL('a:c')), 'would now read as "a:c"'],
  [
    'a tuple',
    x(tupleOf(['bool', 'int32']), [true, 1]),
    x(tupleOf(['bool', 'int32']), [true, 2]),
    'field 2 was "1" and is now "2"',
  ],
  ['a list', x('string', 'EUR'), x(['string'], []), 'would now read as an empty list'],
  [
    'skipConstructor',
    x('string', 'EUR'),
    x('string', 'EUR', { skipConstructor: true }),
    'would now read as not set',
  ],
  [
    'a value in a message',
    priced({ currency: 'EUR' }),
    priced({ currency: 'USD' }),
    'field 1 was "EUR" and is now "USD"',
  ],
  [
    'an item in a message',
    priced({ tags: ['a'] }),
    priced({ tags: ['a', 'b'] }),
    'was ["a"] and is now ["a", "b"]',
  ],
  [
    'the class of a message',
    priced({}),
    priced({}, PRICE, 'Discount'),
    'would now read as the subtype at 9',
  ],
  [
    'a subclass that overrides it',
    family({}, {}),
    family({}, { initial: { x: 'USD' } }),
    'A.x: in a C, where',
  ],
  [
    'a subclass that skips it',
    family({}, {}),
    family({}, { options: { skipConstructor: true } }),
    'A.x: in a C, where',
  ],
  [
    'a computed one',
    x('string', 'EUR'),
    one({ x: [1, 'string'] }, { initial: () => ({ x: `${Math.random()}` }) }),
    'a computed value',
  ],
])('a change of initializer is unsafe: %s', (_, old, now, expected) => {
  expect(findings([old, now])).toEqual([expect.stringContaining(expected)]);
});

test.each<[string, Contracts, Contracts]>([
  ['reading resets the member', x('int32', 1), x('int32', 2)],
  [
    'it becomes the defaultValue',
    x('string', 'EUR'),
    one({ x: [1, 'string', { defaultValue: 'EUR' }] }),
  ],
  ['an empty string becomes a list', x('string', ''), x(['string'], [])],
  [
    'skipConstructor skips nothing that stays',
    x('int32', 1),
    x('int32', 1, { skipConstructor: true }),
  ],
  [
    'its message changes safely',
    priced({ currency: 'EUR', cents: 5 }),
    priced(
      { units: ['EUR'], cents: '5', note: 'new' },
      { units: [1, ['string']], cents: [2, asString('int64')], note: [4, 'string'] },
    ),
  ],
  [
    'it moves from an abstract base to its subclasses',
    { ...x('string', 'EUR', { isAbstract: true }), B: { base: ['A', 2] } },
    {
      ...x('string', undefined, { isAbstract: true }),
      B: { base: ['A', 2], initial: { x: 'EUR' } },
    },
  ],
])('nothing changes where %s', (_, old, now) => {
  expect(findings([old, now])).toEqual([]);
});

test('only the computed part of a message is left out of the lock', () => {
  const tossed = (cents: number): Contracts => ({
    ...priced({}),
    ...one(
      { x: [1, ({ Price }) => Price] },
      { initial: () => ({ x: { currency: Math.random() < 0.5 ? 'EUR' : 'USD', cents } }) },
    ),
  });
  expect(build(tossed(1)).lock.classes.A.fields[1].initial).toEqual({
    1: { computed: true },
    2: '1',
    3: null,
  });
  expect(findings([tossed(1), tossed(1)])).toEqual([]);
  expect(findings([tossed(1), tossed(2)])).toHaveLength(1);
});

test('a message that holds itself has an end', () => {
  const loop: Values = {};
  loop.x = loop;
  expect(build(x(({ A }) => A, loop)).lock.classes.A.fields[1].initial).toEqual({
    1: { computed: true },
  });
});

test('a lock of version 1 knows that there was an initializer, and no more', () => {
  const { lock } = build(family({}, {}));
  const fields = {
    ...lock.classes.A.fields,
    1: { name: 'x', type: 'string', initialized: true as const },
  };
  const old = {
    ...lock,
    version: 1,
    classes: { ...lock.classes, A: { ...lock.classes.A, fields } },
  };
  const changesTo = (now: Contracts) => compareLocks(old, build(now).lock).changes;
  expect(changesTo(family({}, { options: { skipConstructor: true } }))).toEqual([]);
  expect(changesTo(family({ initial: {} }, {}))).toMatchObject([
    { subject: 'A.x', fix: expect.any(String) },
  ]);
});
