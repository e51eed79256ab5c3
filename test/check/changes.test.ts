import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  asName,
  asNumber,
  DataFormat,
  enumOf,
  mapOf,
  objectOf,
  pick,
  recordOf,
  setOf,
  tupleOf,
  type MemberOptions,
} from '../../src';
import { defineJsonNames } from '../../src/json';
import { defineService, serverStreaming, unary, type Methods } from '../../src/service';
import { ROOT } from '../support/root';
import {
  build,
  findings,
  one,
  type Built,
  type Classes,
  type Contracts,
  type Type,
} from './contracts';

type Steps = (Contracts | Built)[];

const x = (type: Type, options?: MemberOptions) => one({ x: [1, type, options] });
const color = (values: Record<string, number>) => x(enumOf(values, 'Color'));
const family = (numbers: Record<string, number>): Contracts => ({
  A: {},
  ...Object.fromEntries(
    Object.entries(numbers).map(([name, number]) => [name, { base: ['A', number] }]),
  ),
});
const holding = (type: Type, inner: Type, name = 'B'): Contracts => ({
  ...x(type),
  [name]: { members: { y: [1, inner] }, isPrivate: true },
});
const service = (methods: (classes: Classes) => Methods, name = 'shop.Orders') =>
  build(x('int32'), {}, (classes) => ({ service: defineService(name, methods(classes)) }));
const find = ({ A }: Classes) => ({ find: unary(A, A) });
const inB = ({ B }: Classes) => B;
const xy = one({ x: [1, 'int32'], y: [2, 'int32'] });
const onlyY = one({ y: [2, 'int32'] });
const inBase: Contracts = { ...x('int32'), B: { base: ['A', 9] } };
const inSubclass: Contracts = { A: {}, B: { base: ['A', 9], members: { x: [1, 'int32'] } } };
const plainOneof = one({ x: [1, 'string', { oneof: 'a_b' }], y: [2, 'int32', { oneof: 'a_b' }] });
const union = one({}, { unions: { aB: { x: [1, 'string'], y: [2, 'int32'] } } });

const ROWS: Record<string, Steps[]> = {
  'Rename a class, a member or an enum value': [
    [x('int32'), { Z: x('int32').A }],
    [x('int32'), { Z: { members: { y: [1, 'int32'] }, options: { name: 'A' } } }],
    [holding(inB, 'int32'), holding(({ C }) => C, 'int32', 'C')],
    [family({ B: 1, C: 2 }), family({ D: 1, E: 2 })],
    [x('int32'), one({ y: [1, 'int32'] })],
    [color({ Red: 0 }), color({ Rouge: 0 })],
  ],
  'Add a member, an enum value or a subtype': [
    [x('int32'), xy],
    [color({ Red: 0 }), color({ Red: 0, Blue: 1 })],
    [family({ B: 1 }), family({ B: 1, C: 2 })],
  ],
  'Remove a member, or put it back unchanged': [
    [xy, onlyY],
    [xy, onlyY, xy],
  ],
  'Remove an enum value': [[color({ Red: 0, Blue: 1 }), color({ Red: 0 })]],
  'Switch `isPacked`': [
    [x(['int32']), x(['int32'], { isPacked: true })],
    [x(['int32'], { isPacked: true }), x(['int32'])],
  ],
  'Swap `mapOf` and `recordOf`, or `enumOf` and `asName`': [
    [x(mapOf('string', 'int32')), x(recordOf('int32')), x(mapOf('string', 'int32'))],
    [x(mapOf('string', 'int32')), x(recordOf('int32'))],
    [color({ Red: 0 }), x(asName({ Red: 0 }))],
    [
      x(asName({ Red: 0, Blue: 1 }), { defaultValue: 'Blue' }),
      x(enumOf({ Red: 0, Blue: 1 }), { defaultValue: 1 }),
    ],
  ],
  'Widen `int32`, `uint32` or `sint32` to 64 bits': [
    [x('int32'), x('int64')],
    [x('uint32'), x('uint64')],
    [x('sint32', { defaultValue: 5 }), x('sint64', { defaultValue: 5n })],
  ],
  'Make a list of a string, a message or an optional value': [
    [x('string'), x(['string'])],
    [holding(inB, 'int32'), holding(({ B }) => [B], 'int32')],
    [x('int32', { optional: true }), x(['int32'])],
  ],
  'Turn a plain oneof into a union, or back': [
    [plainOneof, union],
    [union, plainOneof],
  ],
  'Make a list of a number that is not optional': [[x('int32'), x(['int32'])]],
  'Turn an Array of numbers or strings into a Set': [
    [x(['int32']), x(setOf('int32'))],
    [x(['string']), x(setOf('string'))],
  ],
  'Narrow a number, or add `asNumber`': [
    [x('int64'), x('int32')],
    [x(['int32']), x(Int16Array)],
    [x('int64'), x(asNumber('int64'))],
  ],
  'Change `int32` to `sint32` or `uint32`': [
    [x('int32'), x('sint32')],
    [x('int32'), x('int32', { dataFormat: DataFormat.ZigZag })],
    [x('int32'), x('uint32')],
  ],
  'Add or remove `optional` on a number': [
    [x('int32'), x('int32', { optional: true })],
    [x('int32', { optional: true }), x('int32')],
  ],
  'Change a default, an initializer or `skipConstructor`': [
    ['a', 'b'].map((value) => one({ x: [1, 'string'] }, { initial: { x: value } })),
    [false, true].map((skipConstructor) =>
      one({ x: [1, 'string'] }, { initial: { x: 'a' }, options: { skipConstructor } }),
    ),
    [1, 2].map((value) =>
      one(
        { x: [1, 'int32', { optional: true }] },
        { options: { dialect: 'standard' }, defaults: { x: value } },
      ),
    ),
    [x('int32', { defaultValue: 1 }), x('int32', { defaultValue: 2 })],
    [x('string', { defaultValue: 'empty' }), x('string', { defaultValue: '' })],
    [x('string', { defaultValue: '' }), x('string')],
    [x('datetime', { defaultValue: new Date(1) }), x('datetime', { defaultValue: new Date(2) })],
  ],
  "Change a date's level from 200, or add a null wrapper": [
    [x('datetime'), x('datetime', { compatibilityLevel: 240 })],
    [x(['int32']), x(['int32'], { nullWrappedValue: true })],
    [x(['string']), x(['string'], { nullWrappedCollection: true })],
  ],
  'Renumber a member, an enum value or a subtype': [
    [x('int32'), one({ x: [2, 'int32'] })],
    [xy, one({ y: [1, 'int32'], x: [2, 'int32'] })],
    [color({ Red: 0, Blue: 1 }), color({ Red: 1, Blue: 0 })],
    [family({ B: 1 }), family({ B: 2 })],
    [family({ B: 1, C: 2 }), family({ B: 2, C: 1 })],
  ],
  'Reuse a removed number': [
    [one({ y: [2, 'int32'] }, { options: { reserved: [1] } }), xy],
    [one({}, { options: { reserved: [[1, 5]] } }), one({}), onlyY],
    [xy, onlyY, one({ z: [1, 'int32'], y: [2, 'int32'] })],
    [xy, onlyY, { Z: onlyY.A }, { Z: { members: { z: [1, 'int32'], y: [2, 'int32'] } } }],
    [xy, onlyY, { ...onlyY, B: { base: ['A', 1] } }],
    [color({ Red: 0, Blue: 1 }), color({ Red: 0 }), color({ Red: 0, Green: 1 })],
  ],
  'Move a member to a base or a subclass': [
    [inBase, inSubclass],
    [inSubclass, inBase],
  ],
  'Put existing members into one `oneof`': [
    [
      one({ x: [1, 'string'], y: [2, 'string'] }),
      one({ x: [1, 'string', { oneof: 'o' }], y: [2, 'string', { oneof: 'o' }] }),
    ],
  ],
  'Add `mandatory`, or a mandatory member': [
    [x('string'), x('string', { mandatory: true })],
    [x('int32'), x('int32', { mandatory: true })],
    [one({}), x('int32', { mandatory: true })],
    [x('int32', { mandatory: true }), one({}), x('int32', { mandatory: true })],
  ],
  'Remove a subtype or an exported class': [
    [family({ B: 1, C: 2 }), family({ B: 1 })],
    [{ ...x('int32'), B: xy.A }, x('int32')],
  ],
  'Give a class a base, or make it abstract': [
    [x('int32'), { B: {}, A: { ...x('int32').A, base: ['B', 5] } }],
    [x('int32'), one({ x: [1, 'int32'] }, { options: { isAbstract: true } })],
  ],
  'Remove or rename a method or a service': [
    [service(find), service(() => ({}))],
    [service(find), service(({ A }) => ({ get: unary(A, A) }))],
    [service(find), service(find, 'shop.Sales')],
  ],
};

describe('the table in the manual', () => {
  const page = readFileSync(join(ROOT, 'docs/changing-a-contract.md'), 'utf8');
  const rows = [...page.matchAll(/^\| (.+?) +\| (.+?) +\|/gm)].slice(2).map((row) => row.slice(1));

  test('has the rows that are tested', () => {
    expect(rows.map(([change]) => change)).toEqual(Object.keys(ROWS));
  });

  test.each(rows)('%s: %s', (change, verdict) => {
    const verdicts = ROWS[change].map((steps) => (findings(steps).length === 0 ? 'Yes' : 'No'));
    expect(verdicts).toEqual(ROWS[change].map(() => verdict));
  });
});

test.each<[string, Steps, string]>([
  [
    'a member that pushes the others along',
    [one({ mid: [1, 'string'] }), one({ alpha: [1, 'string'], mid: [2, 'string'] })],
    'A.mid: moved from field 1 to field 2, so its old data would read as alpha. Put it back at field 1',
  ],
  [
    'a removed member that pulls the others along',
    [xy, one({ y: [1, 'int32'] })],
    'A.x: is gone, and its old data would read as y',
  ],
  [
    'the value of a map',
    [x(mapOf('string', 'int32')), x(mapOf('string', 'sint32'))],
    'A.x: was map from string to int32',
  ],
  [
    'the key of a map',
    [x(mapOf('int32', 'bool')), x(mapOf('sint32', 'bool'))],
    'is now map from sint32 to bool',
  ],
  [
    'a wrapper',
    [x('int32', { nullWrappedValue: true }), x('sint32', { nullWrappedValue: true })],
    'wrapper of sint32',
  ],
  [
    'a tuple',
    [x(tupleOf(['bool', 'int32'])), x(tupleOf(['bool', 'sint32']))],
    'A.x(tuple).item2: was int32',
  ],
  [
    'a class in a map',
    [holding(({ B }) => recordOf(B), 'int32'), holding(({ B }) => recordOf(B), 'sint32')],
    'B.y: was int32',
  ],
  [
    'one of two enums that were alike',
    [0, 1].map((red) =>
      one({
        kept: [1, enumOf({ Red: 0, Blue: 1 })],
        x: [2, enumOf({ Red: red, Blue: 1 - red })],
      }),
    ),
    'A.x.Red: was 0 and is now 1',
  ],
  ['a renamed root', [x('int32'), { Z: x('sint32').A }], 'A: is no longer exported'],
  [
    'a kind of a box',
    [x(objectOf({ 1: 'int32', 2: 'string' })), x(objectOf({ 1: 'int32' }))],
    'refused where it holds string',
  ],
  [
    'classes that swap places in a box',
    [
      { B: {}, C: {}, ...x(({ B, C }) => objectOf({ 1: B, 2: C })) },
      { B: {}, C: {}, ...x(({ B, C }) => objectOf({ 1: C, 2: B })) },
    ],
    'would read as C where it holds B',
  ],
  [
    'a member that now holds another class',
    [
      { B: xy.A, C: onlyY.A, ...x(inB) },
      { B: xy.A, C: onlyY.A, ...x(({ C }) => C) },
    ],
    'A.x: was B and is now C, so old data would be read as C, a class with other members',
  ],
  [
    'a member that now holds only a subtype',
    [
      { B: {}, C: { base: ['B', 1] }, ...x(inB) },
      { B: {}, C: { base: ['B', 1] }, ...x(({ C }) => C) },
    ],
    'A.x: was B and is now C, so old data would be refused',
  ],
  [
    'a class between a base and its subtype',
    [family({ C: 1 }), { ...family({ B: 1 }), C: { base: ['B', 1] } }],
    'the subtype C of A: moved from field 1 to field 1 of B',
  ],
  [
    'an initializer for what was not set',
    [x('string'), one({ x: [1, 'string'] }, { initial: { x: 'a' } })],
    'would now read as its initializer',
  ],
  [
    'the initializer of a guarded member',
    [1, 2].map((value) => one({ x: [1, 'int32'] }, { initial: { x: value, xSpecified: false } })),
    'it reads as 1, and would now read as 2',
  ],
  [
    'two safe steps that are not safe together',
    [x('int32'), x('sfixed64'), x('sint64')],
    'A.x: was once int32 and is now sint64',
  ],
  [
    'a removed member that returns as another type',
    [xy, onlyY, one({ x: [1, 'sint32'], y: [2, 'int32'] })],
    'A.x: was int32',
  ],
  [
    'a request',
    [
      service(() => ({ find: unary('int32', 'bool') })),
      service(() => ({ find: unary('sint32', 'bool') })),
    ],
    'the request of shop.Orders/Find: was int32',
  ],
  [
    'a kind of call',
    [service(find), service(({ A }) => ({ find: serverStreaming(A, A) }))],
    'was unary and is now serverStreaming',
  ],
  [
    'an exported type',
    (['int32', 'sint32'] as const).map((type) => build({}, {}, () => ({ Counts: recordOf(type) }))),
    'Counts: was map from string to int32',
  ],
])('it finds %s', (_, steps, expected) => {
  expect(findings(steps).join('\n')).toContain(expected);
});

test.each<[string, Steps]>([
  [
    'a removed enum value that returns',
    [color({ Red: 0, Blue: 1 }), color({ Red: 0 }), color({ Red: 0, Blue: 1 })],
  ],
  ['nullable for optional', [x('int32', { optional: true }), x('int32', { nullable: true })]],
  [
    'a new member in a oneof with an old one',
    [x('string'), one({ x: [1, 'string', { oneof: 'o' }], y: [2, 'string', { oneof: 'o' }] })],
  ],
  ['a Set of Dates, which keeps them all', [x(['datetime']), x(setOf('datetime'))]],
  ['a Set that becomes a typed array', [x(setOf('int32')), x(Int32Array)]],
  [
    'a method that keeps its name on the wire',
    [service(find), service(({ A }) => ({ get: unary(A, A, { name: 'Find' }) }))],
  ],
  [
    'two roots that are renamed at once',
    [
      { A: x('int32').A, B: x('string').A },
      { D: x('int32').A, C: x('string').A },
    ],
  ],
  [
    "names that Object's prototype has",
    [{ constructor: x('int32').A }, { toString: x('int32').A }],
  ],
])('it allows %s', (_, steps) => {
  expect(findings(steps)).toEqual([]);
});

test('meta and validate are no part of the lock', () => {
  const validate = { '~standard': { validate: (value: unknown) => ({ value }) } };
  const described = one(
    { x: [1, 'int32', { meta: { unit: 'cm' } }] },
    { options: { meta: { table: 'a' }, validate } },
  );
  expect(build(described).lock).toEqual(build(x('int32')).lock);
});

test('an exported pick is no part of the lock', () => {
  const withPicks = build(xy, {}, ({ A }) => {
    const OnlyX = pick(A, { x: true } as never);
    return { $OnlyX: OnlyX, Many: [OnlyX] };
  });
  expect(withPicks.lock).toEqual(build(xy).lock);
});

describe('where names count', () => {
  const named = (json: string) => {
    const values = { Red: 0 };
    defineJsonNames(values, { Red: json });
    return color(values);
  };

  test.each<[Steps, string]>([
    [[x('int32'), one({ y: [1, 'int32'] })], 'A.x: old JSON may have the key "x"'],
    [[x('int32', { jsonName: 'X' }), x('int32')], 'Keep it in the option jsonName'],
    [[x('int32'), { Z: x('int32').A }], 'A: is now named Z'],
    [
      [x('int32'), one({ x: [1, 'int32'] }, { options: { package: 'shop' } })],
      'is now named shop.A',
    ],
    [[xy, onlyY], 'A.x: is removed'],
    [[color({ Red: 0 }), color({ Rouge: 0 })], 'Color.Red: old JSON has the name "Red"'],
    [[named('red'), named('rouge')], 'old JSON has the name "red"'],
    [[color({ Red: 0 }), x('int32')], 'in JSON would be refused'],
    [[x('string'), x(['string'])], 'in JSON would be refused'],
  ])('a change that the wire allows is refused: %#', (steps, expected) => {
    expect(findings(steps)).toEqual([]);
    expect(findings(steps, { names: true }).join('\n')).toContain(expected);
  });

  test('the option name keeps a name', () => {
    const renamed = {
      Z: { members: { y: [1, 'int32', { name: 'x' }] }, options: { name: 'A' } },
    } satisfies Contracts;
    expect(findings([x('int32'), renamed], { names: true })).toEqual([]);
  });
});
