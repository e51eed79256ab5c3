// Changes that the new contracts can follow, judged for the old ones too.
import { enumOf, objectOf, setOf, type MemberOptions } from '../../src';
import { findings, one, type Contract, type Contracts, type Type } from './contracts';

const x = (type: Type, options?: MemberOptions) => one({ x: [1, type, options] });
const abstract: Contract = { options: { isAbstract: true } };
const tolerant: Contract = { ...abstract, takesUnknown: true };
/** The contracts before and after `base` gains a subtype. */
const growing = (contracts: Contracts, base = 'A'): [Contracts, Contracts] => [
  contracts,
  { ...contracts, New: { base: [base, 7] } },
];
const middle: Contracts = { A: tolerant, B: { ...abstract, base: ['A', 1] } };
const pets: Contracts = { Pet: {}, Dog: { base: ['Pet', 1] } };
const pair = (oneof?: string) => one({ x: [1, 'string', { oneof }], y: [2, 'string', { oneof }] });

test.each<[string, Contracts, Contracts, string]>([
  [
    'a wider number',
    x('int32'),
    x('int64'),
    'in old programs new data would be misread or refused where it is large',
  ],
  ['a wider item', x(['float']), x(['double']), 'would be rounded or refused'],
  ['a list', x('string'), x(['string']), 'would lose all but one item'],
  ['an Array for a Set', x(setOf('int32')), x(['int32']), 'would lose its duplicates'],
  [
    'a new kind of a box',
    x(objectOf({ 1: 'int32' })),
    x(objectOf({ 1: 'int32', 2: 'string' })),
    'refused where it holds string',
  ],
  [
    'a base for its subtype',
    { ...pets, ...x(({ Dog }) => Dog) },
    { ...pets, ...x(({ Pet }) => Pet) },
    'where it is no Dog',
  ],
  [
    'a subtype of an abstract base',
    ...growing({ A: abstract }),
    'the subtype New of A: is new, and A is abstract',
  ],
  [
    'a subtype that comes with the unknownSubType',
    { A: abstract },
    growing({ A: tolerant })[1],
    'A is abstract',
  ],
  [
    "a subtype where the base's unknownSubType does not fit",
    ...growing({ ...middle, Z: x(({ B }) => B).A }, 'B'),
    'B is abstract',
  ],
  [
    'a member that passes for a subtype',
    one({}, { takesUnknown: true }),
    one({ x: [1, 'string'] }, { takesUnknown: true }),
    'as their unknownSubType',
  ],
  ['a class that is no longer abstract', { A: abstract }, { A: {} }, 'is no longer abstract'],
  [
    'a member that is no longer mandatory',
    x('int32', { mandatory: true }),
    x('int32'),
    'is no longer mandatory',
  ],
  [
    'a removed mandatory member',
    x('int32', { mandatory: true }),
    one({}),
    'is removed and was mandatory',
  ],
  ['members that leave a oneof', pair('o'), pair(), 'no longer shares a oneof with x'],
])('only old programs stumble over %s', (_, old, now, expected) => {
  expect(findings([old, now])).toEqual([]);
  expect(findings([old, now], { forward: true })).toEqual([expect.stringContaining(expected)]);
});

test.each<[string, Contracts, Contracts]>([
  ['a subtype of a concrete base', ...growing({ A: {} })],
  ['a subtype of a base with an unknownSubType', ...growing({ A: tolerant })],
  ["a subtype where the base's unknownSubType fits", ...growing(middle, 'B')],
  ['a new unknownSubType', { A: abstract }, { A: tolerant }],
])('old programs follow %s', (_, old, now) => {
  expect(findings([old, now], { forward: true })).toEqual([]);
});

test.each<[Contracts, Contracts, string]>([
  [one({}), x('int32'), 'new JSON may have the key "x"'],
  [x(enumOf({ Red: 0 })), x(enumOf({ Red: 0, Blue: 1 })), 'new JSON has the name "Blue"'],
  [...growing({ A: {} }), 'would refuse its $type'],
])('old programs follow an addition only where names do not count: %#', (old, now, expected) => {
  expect(findings([old, now], { forward: true })).toEqual([]);
  expect(findings([old, now], { names: true })).toEqual([]);
  expect(findings([old, now], { forward: true, names: true })).toEqual([
    expect.stringContaining(expected),
  ]);
});

test('a removed subtype needs the unknownSubType to stay', () => {
  const [without, withIt] = growing({ A: tolerant });
  expect(findings([withIt, without, { A: abstract }])).toEqual([
    expect.stringContaining('no longer has an unknownSubType'),
  ]);
});
