import { DataFormat, mapOf, objectOf, recordOf, setOf } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';
import { Address, Female, make, Person } from '../support/people';

class Tree {
  declare child;
  declare list;
  declare map;
  declare boxed;
  declare data;
}

const groups = (start: string, end: string, depth: number) =>
  fromHex(start.repeat(depth) + end.repeat(depth));

function chain(depth: number) {
  let tree = new Tree();
  while (--depth) tree = make(Tree, { child: tree });
  return tree;
}

const refusal = (code: string, text: string) => ({ code, message: expect.stringContaining(text) });

describeBackEnds('limits', (createModel) => {
  function treeModel(options?, contract?) {
    const model = createModel(options);
    model
      .add(Tree, false, contract)
      .add(1, 'child', () => Tree, { dataFormat: DataFormat.Group })
      .add(2, 'list', [() => Tree])
      .add(
        3,
        'map',
        mapOf('string', () => Tree),
      )
      .add(4, 'boxed', objectOf({ 1: () => Tree }))
      .add(5, 'data', 'bytes');
    return model;
  }
  const tooDeep = refusal('MAX_DEPTH', 'maxDepth');

  test('maxDepth is 512 messages, read or written', () => {
    const model = treeModel();
    expect(toHex(model.serialize(chain(512)))).toBe(toHex(groups('0b', '0c', 511)));
    expect(model.deserialize(Tree, groups('0b', '0c', 511))).toBeInstanceOf(Tree);
    expect(thrownBy(() => model.serialize(chain(513)))).toMatchObject(tooDeep);
    const error = thrownBy(() => model.deserialize(Tree, groups('0b', '0c', 512)));
    expect(error).toMatchObject({ ...tooDeep, offset: 512, path: `Tree${'.child'.repeat(512)}` });
    expect(error.message.length).toBeLessThan(400);
  });

  test.each([false, true])('unknown groups count (extensible: %s)', (extensible) => {
    const model = treeModel({ maxDepth: 10 }, { extensible });
    expect(model.deserialize(Tree, groups('7b', '7c', 9))).toBeInstanceOf(Tree);
    expect(thrownBy(() => model.deserialize(Tree, groups('7b', '7c', 10)))).toMatchObject(tooDeep);
  });

  test('subtype levels count', () => {
    const bytes = fromHex('5a 02 08 07');
    expect(createModel({ maxDepth: 2 }).deserialize(Person, bytes)).toBeInstanceOf(Female);
    const shallow = createModel({ maxDepth: 1 });
    expect(thrownBy(() => shallow.deserialize(Person, bytes))).toMatchObject(tooDeep);
    expect(thrownBy(() => shallow.serialize(new Female()))).toMatchObject(tooDeep);
  });

  test('a maxDepth beyond the call stack still ends in MAX_DEPTH', () => {
    const model = treeModel({ maxDepth: 1e6 });
    const [known, unknown] = [groups('0b', '0c', 2e5), groups('7b', '7c', 2e5)];
    expect(thrownBy(() => model.serialize(chain(2e5)))).toMatchObject(tooDeep);
    expect(thrownBy(() => model.deserialize(Tree, known))).toMatchObject(tooDeep);
    for (const type of [Tree, Person, 'int32', 'object'] as const) {
      expect(thrownBy(() => model.deserialize(type, unknown))).toMatchObject(tooDeep);
    }
  });

  test.each([
    ['closed', '0c'.repeat(200), undefined],
    ['never closed', '', 'TRUNCATED'],
    ['malformed', '7e', 'MALFORMED'],
    ['too deep', '7b'.repeat(400), 'MAX_DEPTH'],
  ])('the search for subtypes does not read groups again at each level (%s)', (_, tail, code) => {
    const model = treeModel();
    model.add(Tree).addSubType(10, class extends Tree {});
    const bytes = fromHex('0b'.repeat(200) + '78 01'.repeat(10_000) + tail);
    let reads = 0;
    const counted = new Proxy(bytes, {
      get: (target, key) => (reads++, target[key]?.bind?.(target) ?? target[key]),
    });
    const read = () => model.deserialize(Tree, counted);
    if (code) expect(thrownBy(read).code).toBe(code);
    else expect(read().child).toBeInstanceOf(Tree);
    expect(reads).toBeLessThan(bytes.length * 10);
  });

  test('maxMessageSize holds to the byte, read or written', () => {
    const { write, read } = holderOf(createModel({ maxMessageSize: 5 }), 'string');
    const tooLarge = refusal('MAX_MESSAGE_SIZE', 'maxMessageSize');
    expect([write('abc'), read('0a 03 61 62 63')]).toEqual(['0a 03 61 62 63', 'abc']);
    expect(thrownBy(() => write('abcd'))).toMatchObject(tooLarge);
    expect(thrownBy(() => read('0a 04 61 62 63 64'))).toMatchObject(tooLarge);
  });

  test('maxMessageSize stops an object graph that doubles at each level', () => {
    let tree = new Tree();
    for (let level = 0; level < 60; level++) tree = make(Tree, { list: [tree, tree] });
    const error = thrownBy(() => treeModel({ maxMessageSize: 1e5 }).serialize(tree));
    expect(error.code).toBe('MAX_MESSAGE_SIZE');
  });

  // The holder is one element, so three items fit a limit of four.
  test.each([
    ['numbers', ['int32'], (count) => '08 01'.repeat(count)],
    ['packed numbers', ['int32'], (count) => `0a 0${count} ${'01'.repeat(count)}`],
    ['strings', ['string'], (count) => '0a 00'.repeat(count)],
    ['messages', [Address], (count) => '0a 00'.repeat(count)],
    ['boxed values', ['object'], (count) => '0a 00'.repeat(count)],
    ['the items of a set', setOf('int32'), (count) => '08 01'.repeat(count)],
    ['map entries', mapOf('string', 'int32'), (count) => '0a 00'.repeat(count)],
  ])('maxElements counts %s', (_, type, hex) => {
    const { read } = holderOf(createModel({ maxElements: 4 }), type);
    expect(() => read(hex(3))).not.toThrow();
    expect(thrownBy(() => read(hex(4)))).toMatchObject(refusal('MAX_ELEMENTS', 'maxElements'));
  });

  test('maxElements does not count typed arrays', () => {
    const { read } = holderOf(createModel({ maxElements: 1 }), Int32Array);
    expect([...read('0a 03 01 02 03')]).toEqual([1, 2, 3]);
  });

  test.each([['bytes'], ['string'], [Address], [Float64Array], [['int32']], [recordOf('int32')]])(
    'a length that the input does not have is refused (%#)',
    (type) => {
      const { read } = holderOf(createModel(), type);
      for (const length of ['ffffffff07', 'ffffffff0f', '8080808010', 'ffffffffffffffffff01']) {
        expect(thrownBy(() => read(`0a ${length} 00`))).toMatchObject({
          code: 'TRUNCATED',
          offset: 1,
        });
      }
    },
  );

  test.each([
    ['Tree.child', (tree) => (tree.child = tree)],
    ['Tree.list[1]', (tree) => (tree.list = [new Tree(), tree])],
    ['Tree.map["a"]', (tree) => (tree.map = new Map([['a', tree]]))],
    ['Tree.boxed', (tree) => (tree.boxed = tree)],
    ['Tree.child.child', (tree) => (tree.child = { child: tree })],
    [
      'Tree.list[0]',
      (tree) => Object.assign(tree, { child: { data: Buffer.alloc(4e4) }, list: [tree] }),
    ],
  ])('a cycle at %s is named', (path, close) => {
    const tree = new Tree();
    close(tree);
    const error = thrownBy(() => treeModel({ maxMessageSize: 1e6 }).serialize(tree));
    expect(error).toMatchObject({ name: 'SerializeError', ...refusal('CYCLE', 'cyclic'), path });
  });

  test('an object met twice is no cycle', () => {
    const shared = new Tree();
    const tree = make(Tree, { child: shared, list: [shared] });
    expect(toHex(treeModel().serialize(tree))).toBe('0b 0c 12 00');
  });
});
