import {
  equals,
  mapOf,
  ProtoContract,
  ProtoMember,
  ProtoSubType,
  setExtension,
  setOf,
} from 'protocontract';
import { describeBackEnds } from '../../support/back-ends';

let reads = 0;

@ProtoContract({ extensible: true })
class Node {
  #id = 0;
  @ProtoMember(1, 'int32') get id() {
    reads++;
    return this.#id;
  }
  set id(value) {
    this.#id = value;
  }
  @ProtoMember(2, () => Node) next?: Node;
  @ProtoMember(3, setOf(() => Node)) set = new Set<Node>();
  @ProtoMember(4, mapOf(() => Node, 'int32')) map = new Map<Node, number>();
}

@ProtoSubType(10)
class Leaf extends Node {}

const node = (parts: Partial<Node> = {}) => Object.assign(new Node(), parts);
const nest = (inner: Node, depth: number, wrap: (inner: Node) => Partial<Node>): Node =>
  depth === 0 ? inner : nest(node(wrap(inner)), depth - 1, wrap);
const chain = (id: number) => nest(node({ id }), 12, (next) => ({ next }));
const inSet = (ids: number[], item: (id: number) => Node) => node({ set: new Set(ids.map(item)) });

function withUnknown(id: number) {
  const item = node();
  setExtension(item, 20, 'int32', id);
  return item;
}

const SHAPES: [string, (ids: number[]) => Node][] = [
  ['far down', (ids) => inSet(ids, chain)],
  [
    'in sets within sets',
    (ids) => inSet(ids, (id) => nest(node({ id }), 12, (inner) => ({ set: new Set([inner]) }))),
  ],
  ['in unknown fields', (ids) => inSet(ids, withUnknown)],
  ["far down in a map's keys", (ids) => node({ map: new Map(ids.map((id) => [chain(id), 0])) })],
  ['in the values of equal keys', (ids) => node({ map: new Map(ids.map((id) => [node(), id])) })],
];

describeBackEnds('equals on sets and maps of messages', (createModel) => {
  const options = { model: createModel() };

  test.each(SHAPES)('reads each message a few times when they differ %s', (_, make) => {
    const readsFor = (count: number) => {
      const ids = Array.from({ length: count }, (_, index) => index);
      const [a, b, c] = [make(ids), make([...ids].reverse()), make([-1, ...ids.slice(1)])];
      reads = 0;
      expect([equals(a, b, options), equals(a, c, options)]).toEqual([true, false]);
      return reads;
    };
    expect(readsFor(50)).toBeLessThan(readsFor(5) * 12);
  });

  test('the class of an item counts', () => {
    const holding = (...items: Node[]) => node({ set: new Set(items) });
    expect(equals(holding(node(), new Leaf()), holding(new Leaf(), node()), options)).toBe(true);
    expect(equals(holding(node(), new Leaf()), holding(node(), node()), options)).toBe(false);
  });

  test('a cycle that both hold is not followed, and two cycles are an error', () => {
    const [first, second] = [node(), node()];
    [first.next, second.next] = [first, second];
    const holding = (next: Node) => node({ set: new Set([node({ next }), node()]) });
    expect(equals(holding(first), holding(first), options)).toBe(true);
    expect(() => equals(holding(first), holding(second), options)).toThrow('cyclic');
  });
});
