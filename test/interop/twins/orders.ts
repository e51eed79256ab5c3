import fc from 'fast-check';
import {
  DataFormat,
  ProtoContract,
  ProtoMember,
  enumOf,
  mapOf,
  recordOf,
  setOf,
} from 'protocontract';
import { anyDecimal, dateOnly, dateTime, decimal, guid, timeOnly, timeSpan } from './built-ins';
import { list, map, record, set, typedArray } from './collections';
import { Status, anyFloat, bool, bytes, double, int, long, short, status, string } from './scalars';
import { type Twin, instances, make, maybe, nullable } from './twin';

const emptyGuid = guid.examples.Empty as string;
const someGuid = guid.examples['distinct bytes'] as string;

@ProtoContract()
export class Address {
  @ProtoMember(1, 'string') street?: string;
  @ProtoMember(2, 'int32') number = 0;
}

@ProtoContract()
class Line {
  @ProtoMember(1, 'guid') product = emptyGuid;
  @ProtoMember(2, 'int32') quantity = 0;
  @ProtoMember(3, 'decimal') price = '0';
  @ProtoMember(4, 'float', { optional: true }) discount?: number;
}

@ProtoContract()
class Order {
  @ProtoMember(2048, 'bytes') signature?: Uint8Array;
  @ProtoMember(1, 'int64') id = 0n;
  @ProtoMember(2, enumOf(Status)) status = Status.Draft;
  @ProtoMember(3, 'datetime') placed = new Date(0);
  @ProtoMember(4, 'datetime', { optional: true, dataFormat: DataFormat.WellKnown }) shipped?: Date;
  @ProtoMember(5, 'timespan') window = 0;
  @ProtoMember(6, Address) shipTo?: Address;
  @ProtoMember(7, Address, { dataFormat: DataFormat.Group }) billTo?: Address;
  @ProtoMember(8, [Line]) lines: Line[] = [];
  @ProtoMember(9, setOf('string')) tags = new Set<string>();
  @ProtoMember(15, Int32Array, { isPacked: true, dataFormat: DataFormat.ZigZag }) adjustments =
    new Int32Array();
  @ProtoMember(16, recordOf('double')) weights: Record<string, number> = {};
  @ProtoMember(17, mapOf('int32', Address)) stops = new Map<number, Address>();
  @ProtoMember(2047, 'bool') gift = false;
}

@ProtoContract()
class Tree {
  @ProtoMember(1, 'string') label?: string;
  @ProtoMember(2, [() => Tree]) children: Tree[] = [];
  @ProtoMember(3, () => Tree, { dataFormat: DataFormat.Group }) next?: Tree;
}

@ProtoContract({ compatibilityLevel: 300 })
class Invoice {
  @ProtoMember(1, 'guid') id = emptyGuid;
  @ProtoMember(2, 'guid', { dataFormat: DataFormat.FixedSize }) customer = emptyGuid;
  @ProtoMember(3, 'decimal') total = '0';
  @ProtoMember(4, 'datetime') issued = new Date(0);
  @ProtoMember(5, 'timespan', { compatibilityLevel: 200 }) terms = 0;
  @ProtoMember(6, 'dateonly') due = '0001-01-01';
  @ProtoMember(7, 'timeonly', { optional: true }) cutoff?: string;
  @ProtoMember(8, [Line]) lines: Line[] = [];
  @ProtoMember(9, 'int32', { nullable: true, nullWrappedValue: true }) rating: number | null = null;
  @ProtoMember(10, ['decimal'], {
    optional: true,
    nullWrappedValue: true,
    nullWrappedCollection: true,
  })
  payments?: (string | null)[];
  @ProtoMember(11, mapOf('guid', Address), { nullWrappedValue: 'group' })
  sites = new Map<string, Address | null>();
}

const home = make(Address, { street: 'Elm Street', number: 13 });
const widgets = make(Line, { product: someGuid, quantity: -2, price: '9.90', discount: 0 });

export const address: Twin = {
  csharp: 'Address',
  type: Address,
  arbitrary: instances(Address, { street: maybe(string.arbitrary), number: int.arbitrary }),
  examples: { empty: new Address(), full: home },
};

const line: Twin = {
  csharp: 'Line',
  type: Line,
  arbitrary: instances(Line, {
    product: guid.arbitrary,
    quantity: short.arbitrary,
    price: decimal.arbitrary,
    discount: maybe(anyFloat.arbitrary),
  }),
  examples: { empty: new Line(), full: widgets },
};

export const order: Twin = {
  csharp: 'Order',
  type: Order,
  arbitrary: instances(Order, {
    signature: maybe(bytes.arbitrary),
    id: long.arbitrary,
    status: status.arbitrary,
    placed: dateTime.arbitrary,
    shipped: maybe(dateTime.arbitrary),
    window: timeSpan.arbitrary,
    shipTo: maybe(address.arbitrary),
    billTo: maybe(address.arbitrary),
    lines: list(line).arbitrary,
    tags: set(string).arbitrary,
    adjustments: typedArray(int, Int32Array).arbitrary,
    weights: record(double).arbitrary,
    stops: map(int, address).arbitrary,
    gift: bool.arbitrary,
  }),
  examples: {
    empty: new Order(),
    full: make(Order, {
      signature: Uint8Array.of(1, 2, 3),
      id: 10248n,
      status: Status.Shipped,
      placed: new Date('1996-07-04T00:00Z'),
      shipped: new Date('1996-07-16T09:30:15.250Z'),
      window: 7_200_000,
      shipTo: home,
      billTo: new Address(),
      lines: [widgets, new Line()],
      tags: new Set(['rush', '']),
      adjustments: Int32Array.of(-1, 0, 1),
      weights: { net: 1.25, tare: 0 },
      stops: new Map([[0, home]]),
      gift: true,
    }),
  },
};

const trees = (depth: number): fc.Arbitrary<Tree> => {
  const label = maybe(string.arbitrary);
  if (depth === 0) return instances(Tree, { label });
  const child = trees(depth - 1);
  return instances(Tree, {
    label,
    children: fc.array(child, { maxLength: 2 }),
    next: maybe(child),
  });
};

const chain = (depth: number): Tree => make(Tree, { children: depth ? [chain(depth - 1)] : [] });

export const tree: Twin = {
  csharp: 'Tree',
  type: Tree,
  arbitrary: trees(3),
  examples: {
    'group in a group': make(Tree, { next: make(Tree, { label: 'a', next: new Tree() }) }),
    'nested past a one-byte length': chain(70),
  },
};

export const invoice: Twin = {
  csharp: 'Invoice',
  type: Invoice,
  arbitrary: instances(Invoice, {
    id: guid.arbitrary,
    customer: guid.arbitrary,
    total: decimal.arbitrary,
    issued: dateTime.arbitrary,
    terms: timeSpan.arbitrary,
    due: dateOnly.arbitrary,
    cutoff: maybe(timeOnly.arbitrary),
    lines: list(line).arbitrary,
    rating: nullable(int).arbitrary,
    payments: maybe(list(nullable(anyDecimal)).arbitrary),
    sites: map(guid, nullable(address)).arbitrary,
  }),
  examples: {
    empty: new Invoice(),
    full: make(Invoice, {
      id: someGuid,
      customer: someGuid,
      total: '1234.50',
      issued: new Date('2024-02-29T12:00:00.125Z'),
      terms: 30 * 86_400_000,
      due: '2024-03-30',
      cutoff: '17:00:00',
      lines: [widgets],
      rating: 0,
      payments: ['1', null, '0', '2'],
      sites: new Map([
        [someGuid, home],
        [emptyGuid, null],
      ]),
    }),
  },
  needsV3: true,
};
