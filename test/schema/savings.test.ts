import fc from 'fast-check';
import { asNumber, DataFormat, mapOf, type RuntimeTypeModel } from 'protocontract';
import { explain, type Saving } from 'protocontract/schema';
import { describeBackEnds } from '../support/back-ends';
import { fromHex } from '../support/bytes';
import { holderOf } from '../support/holder';

const small = fc.integer({ min: -200, max: 200 });
const int32 = fc.oneof(small, fc.integer());
const listOf = <T>(item: fc.Arbitrary<T>) =>
  fc.oneof(fc.array(item, { maxLength: 2 }), fc.array(item, { maxLength: 70, size: 'max' }));

const same = (type: string) => type;
const list = (type: string) => [type];

/** The members of a recursive contract. `typeOf` makes the type expression from the scalar's name. */
const MEMBERS = {
  delta: { number: 1, scalar: 'int32', typeOf: same, values: int32 },
  hash: { number: 2, scalar: 'uint32', typeOf: same, values: fc.nat(2 ** 32 - 1) },
  count: { number: 3, scalar: 'double', typeOf: same, values: small },
  ratio: { number: 4, scalar: 'double', typeOf: same, values: fc.float({ noNaN: true }) },
  wide: { number: 5, scalar: 'sfixed64', typeOf: asNumber, values: small },
  loose: { number: 6, scalar: 'int32', typeOf: list, values: listOf(int32) },
  tight: { number: 7, scalar: 'sint32', typeOf: list, values: listOf(fc.nat(120)), isPacked: true },
  maybe: {
    number: 8,
    scalar: 'bool',
    typeOf: list,
    values: fc.option(listOf(fc.boolean()), { nil: undefined }),
    optional: true,
  },
  far: { number: 3000, scalar: 'string', typeOf: same, values: fc.string() },
  'byId.key': {
    number: 9,
    scalar: 'int32',
    typeOf: (type) => mapOf(type, 'bool'),
    values: fc.array(fc.tuple(small, fc.boolean())).map((entries) => new Map(entries)),
  },
};

const propertyOf = (member: string) => member.split('.')[0];

const nodes = (depth: number): fc.Arbitrary<object> =>
  fc.record({
    ...Object.fromEntries(
      Object.entries(MEMBERS).map(([name, { values }]) => [propertyOf(name), values]),
    ),
    children: depth ? fc.array(nodes(depth - 1), { maxLength: 3 }) : fc.constant([]),
    grouped: depth ? fc.option(nodes(0), { nil: undefined }) : fc.constant(undefined),
  });

/** Declares the contract, with the change that a saving advises. */
function declare(model: RuntimeTypeModel, saving?: Saving) {
  class Node {
    [property: string]: unknown;
  }
  const metaType = model.add(Node, false, { reserved: [11] });
  const changeOf = (name: string) => (saving?.member === `Node.${name}` ? saving : undefined);
  const add = (name: string, number: number, type, options) => {
    const { change, to } = changeOf(propertyOf(name)) ?? {};
    if (change === 'pack' || change === 'unpack') options.isPacked = change === 'pack';
    if (change === 'group') options.dataFormat = DataFormat.Group;
    metaType.add(change === 'renumber' ? (to as number) : number, propertyOf(name), type, options);
  };
  for (const [name, member] of Object.entries(MEMBERS)) {
    const { isPacked, optional } = member as { isPacked?: boolean; optional?: boolean };
    const { change, to } = changeOf(name) ?? {};
    const type = member.typeOf((change === 'retype' ? to : member.scalar) as never);
    add(name, member.number, type, { isPacked, optional });
  }
  add('children', 10, [Node], {});
  add('grouped', 20, Node, { dataFormat: DataFormat.Group });
  return Node;
}

/** Plain objects suit the classes of every model. */
const plain = (node) =>
  node && { ...node, children: node.children.map(plain), grouped: plain(node.grouped) };

describeBackEnds('savings', (createModel) => {
  test.each(['protobuf-net', 'standard'] as const)(
    'are what encoding again saves, in %s',
    (dialect) => {
      const seen = new Set<string>();
      fc.assert(
        fc.property(nodes(2), (value) => {
          const model = createModel({ dialect });
          const Node = declare(model);
          const bytes = model.for(Node).serialize(value as never);
          const read = plain(model.deserialize(Node, bytes));
          for (const saving of explain(Node, bytes, { model }).savings) {
            const changed = createModel({ dialect });
            const size = changed.for(declare(changed, saving)).measure(read);
            expect(saving).toMatchObject({ bytes: bytes.length - size });
            seen.add(`${saving.member} ${saving.change} ${saving.to ?? ''}`.trim());
          }
        }),
        { numRuns: 20, seed: 1 },
      );
      expect([...seen]).toEqual(
        expect.arrayContaining([
          'Node.delta retype sint32',
          'Node.delta retype sfixed32',
          'Node.hash retype fixed32',
          'Node.count retype sint32',
          'Node.ratio retype float',
          'Node.wide retype sint64',
          'Node.loose pack',
          'Node.maybe pack',
          'Node.tight retype int32',
          'Node.tight unpack',
          'Node.byId.key retype sint32',
          'Node.children group',
          'Node.far renumber 12',
          'Node.grouped renumber 12',
        ]),
      );
    },
  );

  test('a group inside a group shortens no length of the outer one', () => {
    const node = (size: number, ...children: object[]) => ({ far: 'a'.repeat(size), children });
    const model = createModel();
    const Node = declare(model);
    const bytes = model.for(Node).serialize(node(0, node(16_171, node(200))) as never);
    const { fields, savings } = explain(Node, bytes, { model });
    // One byte fewer here would need a shorter length.
    expect(fields[0].payloadBytes).toBe(2 ** 14);
    const saving = savings.find(({ change }) => change === 'group')!;
    const changed = createModel();
    const size = changed
      .for(declare(changed, saving))
      .measure(node(0, node(16_171, node(200))) as never);
    expect(saving.bytes).toBe(bytes.length - size);
  });

  const savingsOf = (type, value, options = {}) => {
    const model = createModel();
    const { Holder, write } = holderOf(model, type, options);
    return explain(Holder, fromHex(write(value)), { model }).savings;
  };

  test('none is offered that would change a value, or that the model would ignore', () => {
    expect(savingsOf('double', 0.1)).toEqual([]);
    expect(savingsOf('double', 1, { defaultValue: 0.1 })).toEqual([]);
    expect(savingsOf('double', -0)).toMatchObject([{ to: 'float' }]);
    expect(savingsOf('timespan', 1, { dataFormat: DataFormat.FixedSize })).toEqual([]);
    expect(savingsOf(['dateonly'], Array(9).fill('2024-02-29'))).toEqual([]);
    expect(savingsOf('object', -1)).toEqual([]);
  });
});
