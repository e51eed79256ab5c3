// Which class or enum of the lock is which of the contracts.
import { enumOf, mapOf, tupleOf } from '../../src';
import { compareLocks, lineOf } from '../../src/cli/check';
import { printLock } from '../../src/cli/check/lock-file';
import {
  build,
  findings,
  one,
  throughFile,
  type Classes,
  type Contract,
  type Contracts,
  type Type,
} from './contracts';

const doubles = (...names: string[]): Contract => ({
  members: Object.fromEntries(names.map((name, index) => [name, [index + 1, 'double']])),
});
const [point, size] = [doubles('lat', 'lon'), doubles('width', 'height')];
const hidden = (contract: Contract): Contract => ({ ...contract, isPrivate: true });
const item = (contract: Contract): Contract => ({ ...contract, options: { name: 'Item' } });
const named = (name: string) => (classes: Classes) => classes[name];
/** The class A, whose members hold these types, from field 1 on. */
const holding = (...types: Type[]): Contracts =>
  one(Object.fromEntries(types.map((type, index) => [`m${index + 1}`, [index + 1, type]])));
const lines = (old: Contracts, now: Contracts) =>
  compareLocks(build(old).lock, build(now).lock).changes.map(lineOf);

describe('a class that is gone', () => {
  test('is renamed if exactly one new class has identical members', () => {
    expect(lines({ Point: point }, { Place: point, Size: size })).toEqual([
      'Size: added.',
      'Point: renamed to Place.',
    ]);
  });

  test.each<[string, Contracts, Contracts]>([
    ['the names differ', { Point: point }, { Size: size }],
    ['a member is added', { Point: point }, { Place: doubles('lat', 'lon', 'height') }],
    ['a type is widened', { Point: { members: { lat: [1, 'float'] } } }, { Place: doubles('lat') }],
    ['two new classes fit', { Point: point }, { From: point, To: point }],
    ['the class that fits is not new', { Point: point, Place: point }, { Place: point }],
    ['it had no members', { Point: {} }, { Size: size }],
    [
      'a member holds another class',
      { Point: holding(named('B')).A, B: point, C: size },
      { Place: holding(named('C')).A, B: point, C: size },
    ],
    [
      'a member holds another enum',
      { Point: holding(enumOf({ Red: 0 })).A },
      { Place: holding(enumOf({ Open: 0 })).A },
    ],
  ])('is removed if %s', (_, old, now) => {
    expect(findings([old, now])).toEqual([
      expect.stringMatching(/^Point: is no longer exported.*If it was renamed/),
    ]);
  });

  test('may be renamed with the classes that it holds, itself too', () => {
    const tree = (node: string, leaf: string): Contracts => ({
      [node]: holding(named(node), named(leaf), tupleOf(['int32', 'bool']), enumOf({ Red: 0 })).A,
      [leaf]: hidden(point),
    });
    expect(lines(tree('Node', 'Leaf'), tree('Branch', 'Tip'))).toEqual([
      'Node: renamed to Branch.',
      'Leaf: renamed to Tip.',
    ]);
  });

  test('is no subtype that took its number', () => {
    const events = (name: string, contract: Contract): Contracts => ({
      A: {},
      [name]: hidden({ ...contract, base: ['A', 1] }),
    });
    expect(findings([events('Paid', point), events('Settled', point)])).toEqual([]);
    expect(findings([events('Cancelled', {}), events('Refunded', point)])).toEqual([
      expect.stringContaining('the subtype Cancelled of A: was Cancelled and is now Refunded'),
    ]);
  });
});

describe('a member that holds another class', () => {
  test.each<[string, (name: string) => Type]>([
    ['alone', named],
    ['in a list', (name) => (classes) => [classes[name]]],
    ['in a map', (name) => (classes) => mapOf('string', classes[name])],
  ])('is safe only if their members are identical: %s', (_, typeOf) => {
    const others = {
      Point: point,
      Place: point,
      Size: size,
      Peak: doubles('lat', 'lon', 'height'),
    };
    const repoint = (name: string) =>
      findings(['Point', name].map((each) => ({ ...others, ...holding(typeOf(each)) })));
    expect(repoint('Place')).toEqual([]);
    for (const name of ['Size', 'Peak'])
      expect(repoint(name)).toEqual([
        expect.stringContaining(`read as ${name}, a class with other members`),
      ]);
  });

  test('is safe if that is a base of the old one', () => {
    const pets: Contracts = { Pet: {}, Dog: { base: ['Pet', 1] } };
    expect(findings(['Dog', 'Pet'].map((name) => ({ ...pets, ...holding(named(name)) })))).toEqual(
      [],
    );
  });
});

describe('twins of one name', () => {
  const nested = { B: hidden(item(point)), C: hidden(item(size)) };
  const [color, state] = [
    enumOf({ Red: 0, Blue: 1 }, 'Kind'),
    enumOf({ Blue: 0, Open: 1 }, 'Kind'),
  ];
  const unnamed = [enumOf({ Red: 0 }), enumOf({ Open: 0 })];

  test.each<[string, Contracts, Contracts]>([
    [
      'a nested one that is met first is added',
      { ...nested, ...one({ m2: [2, named('B')] }) },
      { ...nested, ...holding(named('C'), named('B')) },
    ],
    [
      'one leaves as the other comes',
      { ...nested, ...holding(named('B')) },
      { ...nested, ...one({ m2: [2, named('C')] }) },
    ],
    [
      'one has a member renamed',
      { ...nested, ...holding(named('B'), named('C')) },
      { ...nested, C: hidden(item(doubles('w', 'h'))), ...holding(named('B'), named('C')) },
    ],
    [
      'one comes to have the members of the other',
      { ...nested, ...holding(named('B'), named('C')) },
      { ...nested, C: nested.B, ...holding(named('B'), named('C')) },
    ],
    ['an exported one is renamed', { B: item(point), C: item(size) }, { B: item(point), C: size }],
    [
      'an exported one that sorts first is added',
      { C: item(point) },
      { B: item(size), C: item(point) },
    ],
    [
      'both exported ones change',
      { B: item(point), C: item(size) },
      { B: item(doubles('lat')), C: item(doubles('width')) },
    ],
    ['an enum that is met first is added', one({ m2: [2, color] }), holding(state, color)],
    [
      'an enum with no name has its member and a value renamed',
      holding(unnamed[0]),
      one({ x: [1, unnamed[1]] }),
    ],
  ])('are not confused when %s', (_, old, now) => {
    expect(findings([old, now])).toEqual([]);
  });

  test.each<[string, Contracts, Contracts, string]>([
    [
      'two members swap them',
      { ...nested, ...holding(named('B'), named('C')) },
      { ...nested, ...holding(named('C'), named('B')) },
      'read as another Item',
    ],
    [
      'a member takes the other',
      { ...nested, ...holding(named('B'), named('C')) },
      { ...nested, ...holding(named('C'), named('C')) },
      'A.m1: was Item',
    ],
    [
      'an exported one is removed',
      { B: item(point), C: item(size) },
      { C: item(size) },
      'Item: is no longer exported',
    ],
    [
      'an exported one leaves a nested one',
      { ...nested, B: item(point), ...holding(named('C')) },
      { ...nested, ...holding(named('C')) },
      'Item: is no longer exported',
    ],
    [
      'a member takes the other enum',
      holding(unnamed[0], unnamed[1]),
      holding(unnamed[1], unnamed[1]),
      'would read as Open where it is Red',
    ],
    [
      'an enum has another name and other values',
      holding(color),
      holding(enumOf({ Open: 0 }, 'State')),
      'would read as Open where it is Red',
    ],
  ])('are told apart when %s', (_, old, now, expected) => {
    expect(findings([old, now]).join('\n')).toContain(expected);
  });
});

describe('a removed member that is put back', () => {
  const inner = (y: Type = 'int32', values: Record<string, number> = { Red: 0 }): Contracts => ({
    B: hidden(holding(named('C'), named('B')).A),
    C: hidden(holding(y, enumOf(values, 'Color')).A),
  });
  const [withIt, without] = [holding(named('B')), one({})];
  const asSubtype: Contracts = { A: {}, B: hidden({ ...point, base: ['A', 1] }) };

  test.each<[string, Contracts[]]>([
    [
      'its class is exported',
      [
        { B: point, ...withIt },
        { B: point, ...without },
        { B: point, ...withIt },
      ],
    ],
    [
      'nothing else reached its classes',
      [{ ...inner(), ...withIt }, without, without, { ...inner('int64'), ...withIt }],
    ],
    [
      'its class was renamed meanwhile',
      [
        { B: point, ...withIt },
        { B: point, ...without },
        { C: point, ...without },
        { C: point, ...holding(named('C')) },
      ],
    ],
    ['it is an enum', [holding(enumOf({ Red: 0 })), without, holding(enumOf({ Red: 0 }))]],
    ['it is a subtype', [asSubtype, without, asSubtype]],
  ])('is safe where %s', (_, steps) => {
    expect(findings(steps)).toEqual([]);
  });

  test.each<[Contracts, string]>([
    [inner('sint32'), 'C.m1: was int32 and is now sint32'],
    [inner('int32', { Red: 1 }), 'Color.Red: was 0 and is now 1'],
  ])('is judged by what its classes were then: %#', (changed, expected) => {
    const meanwhile = { ...changed, ...one({ other: [2, named('B')] }) };
    const back = { ...changed, ...one({ m1: [1, named('B')], other: [2, named('B')] }) };
    expect(findings([{ ...inner(), ...withIt }, meanwhile, back]).join('\n')).toContain(expected);
  });

  test('leaves the lock steady while it is away, and takes its classes along when it returns', () => {
    const [first, away] = [build({ ...inner(), ...withIt }).lock, build(without).lock];
    const lock = throughFile(compareLocks(first, away).lock);
    expect(throughFile(compareLocks(lock, away).lock)).toEqual(lock);
    expect(printLock(compareLocks(lock, first).lock)).toBe(printLock(first));
  });

  test('is unsafe where a lock of version 1 has forgotten its class', () => {
    const removed = { 1: { name: 'm1', type: 'message', class: 'B' } };
    const old = {
      ...build(without).lock,
      version: 1,
      classes: { A: { exported: true as const, fields: {}, removed } },
    };
    const { changes } = compareLocks(throughFile(old), build({ B: hidden(point), ...withIt }).lock);
    expect(changes.map(lineOf)).toEqual([expect.stringContaining('no record of what B was')]);
  });
});
