import { asString, mapOf, recordOf, setOf, tupleOf } from 'protocontract';

const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));
const word = (index: number, length: number) => index.toString(36).padStart(length, 'w');
const guid = (index: number) =>
  `${index.toString(16).padStart(8, '0')}-1111-2222-3333-444455556666`;
const SHARED = { table: times(5000, (index) => ({ index })) };

/**
 * Inputs that build much from few bytes. Each gives a type and a value of about `count` parts.
 * `contract` registers a class with members of these types, at 1, 2 and so on.
 */
export function costlyShapes(model, count: number) {
  const contract = (types: unknown[], type: new () => object = class {}, options = {}) => {
    const meta = model.add(type, true, options);
    types.forEach((each, index) => meta.add(index + 1, `m${index}`, each));
    return type;
  };
  const list = (item: unknown, make: (index: number) => unknown) => [[item], times(count, make)];
  const empties = (type: unknown) => list(type, () => ({}));
  const packed = (item: unknown, make: (index: number) => unknown) => {
    const type = class {};
    model.add(type).add(1, 'items', [item], { isPacked: true });
    return [type, { items: times(count, make) }];
  };
  class Busy {
    cache = new Map();
    history = [new Date(), new Date()];
    shared = SHARED;
    handler = () => this;
  }
  class Base {}
  class Derived extends Base {}
  return {
    'classes of Maps': () => empties(contract(times(6, () => mapOf('string', 'int32')))),
    'classes of Sets': () => empties(contract(times(6, () => setOf('int32')))),
    'classes of lists': () => empties(contract(times(12, () => ['int32']))),
    'classes of records': () => empties(contract(times(6, () => recordOf('int32')))),
    'classes of typed arrays': () => empties(contract(times(3, () => Float64Array))),
    'classes of 60 integers': () => empties(contract(times(60, () => 'int32'))),
    'classes of 200 integers': () => empties(contract(times(200, () => 'int32'))),
    'classes of doubles': () =>
      list(contract(times(4, () => 'double')), (at) => ({
        m0: at + 0.5,
        m1: 0.5,
        m2: 0.5,
        m3: 0.5,
      })),
    'what a constructor makes': () => empties(contract(['int32'], Busy)),
    subtypes: () => {
      model.add(contract([mapOf('int32', 'int32')], Base)).addSubType(9, Derived);
      contract([setOf('int32'), setOf('int32')], Derived);
      return list(Base, () => new Derived());
    },
    'short lists': () => list(contract([['int32'], ['string']]), () => ({ m0: [1], m1: ['a'] })),
    'packed integers': () => packed('int32', (at) => at & 127),
    'packed doubles': () => packed('double', (at) => at + 0.5),
    'small bigints': () => packed('int64', (at) => BigInt(at & 127)),
    'large bigints': () => packed('int64', (at) => BigInt(at + 70_000)),
    'bigints as text': () => list(asString('int64'), (at) => `${at + 1e15}`),
    'short strings': () => list('string', (at) => word(at, 4)),
    'longer strings': () => list('string', (at) => word(at, 20)),
    'wide strings': () => list('string', (at) => `${word(at, 100)}€`),
    bytes: () => list('bytes', () => new Uint8Array(2)),
    'empty bytes': () => list('bytes', () => new Uint8Array(0)),
    dates: () => list('datetime', (at) => new Date(1.7e12 + at)),
    guids: () => list('guid', guid),
    decimals: () => list('decimal', (at) => `${at}123456789012.25`),
    'times of day': () => list('timeonly', (at) => `10:11:12.${(at % 1e6) * 10 + 1}`),
    'boxed values': () => list('object', (at) => (at % 2 ? at + 0.5 : 'a')),
    tuples: () => list(tupleOf(['int32', 'int32']), (at) => [at, 1]),
    'a Map': () => [mapOf('int32', 'int32'), new Map(times(count, (at) => [at, 1]))],
    'a Map of lists': () => [
      mapOf('int32', ['int32']),
      new Map(times(count, (at) => [at, [1, 2]])),
    ],
    'a Set': () => [setOf('int32'), new Set(times(count, (at) => at))],
    'a record': () => [
      recordOf('int32'),
      Object.fromEntries(times(count, (at) => [word(at, 6), 1])),
    ],
    'small records': () =>
      list(contract([recordOf('int32')]), (at) => ({ m0: { [word(at, 6)]: 1 } })),
    'unknown fields': () => [
      ...list(contract(['int32']), () => ({ m0: 5 })),
      [contract([], class {}, { extensible: true })],
    ],
  };
}
