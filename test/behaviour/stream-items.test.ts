import { Readable } from 'node:stream';
import {
  create,
  DataFormat,
  mapOf,
  pick,
  ProtoContract,
  ProtoInclude,
  ProtoMember,
  recordOf,
  streamItems,
} from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex } from '../support/bytes';
import { thrownBy } from '../support/errors';
import { chunksOf, collect } from '../support/streams';

@ProtoContract()
class Book {
  @ProtoMember(1, 'string') title = '';
  @ProtoMember(2, ['int32'], { isPacked: true }) ratings: number[] = [];
}

@ProtoContract()
@ProtoInclude(10, () => Cabinet)
@ProtoInclude(11, () => Crate)
class Shelf {
  @ProtoMember(1, 'string') room = '';
  @ProtoMember(2, [Book]) books: Book[] = [];
}

@ProtoContract()
class Cabinet extends Shelf {
  @ProtoMember(1, ['string']) keys: string[] = [];
}

@ProtoContract()
class Crate extends Shelf {
  @ProtoMember(1, [Book]) override books: Book[] = [];
}

@ProtoContract()
class Catalog {
  @ProtoMember(1, 'int64') id = 0n;
  @ProtoMember(2, [Shelf]) shelves: Shelf[] = [];
  @ProtoMember(3, [Book], { dataFormat: DataFormat.Group }) grouped: Book[] = [];
  @ProtoMember(4, mapOf('string', Shelf)) branches = new Map<string, Shelf>();
  @ProtoMember(5, Float64Array, { isPacked: true }) weights = new Float64Array();
  @ProtoMember(6, ['int32'], { nullWrappedValue: true, nullWrappedCollection: true })
  gaps: (number | null)[] | null = null;
  @ProtoMember(7, recordOf('int32')) counts: Record<string, number> = {};
  @ProtoMember(300, ['fixed32']) codes: number[] = [];
}

const book = (title: string, ...ratings: number[]) => create(Book, { title, ratings });
const books = [book('Dune', 5, 300, -1), book(''), book('x'.repeat(200), 7)];
const catalog = create(Catalog, {
  id: -1n,
  shelves: [
    { room: 'hall', books: books.slice(0, 2) },
    {},
    create(Cabinet, { keys: ['a', 'b'], books: books.slice(2) }),
  ],
  grouped: books,
  branches: new Map([['north', create(Shelf, { books })]]),
  weights: Float64Array.of(0.5, 2),
  gaps: [1, null, 0],
  counts: { a: 1, b: 0 },
  codes: [1, 2],
});

describeBackEnds('streamItems', (createModel) => {
  const model = createModel();
  const bytes = model.serialize(catalog);
  const itemsOf = (path: string, source, own = model) =>
    streamItems(Catalog, path, source, { model: own });
  /** The items that come before the error, and the error. */
  const failureOf = async (items: AsyncIterable<unknown>) => {
    const before: unknown[] = [];
    try {
      for await (const item of items) before.push(item);
    } catch (error) {
      return { before, error };
    }
    return { before };
  };

  test.each([
    ['shelves', catalog.shelves],
    ['shelves.books', books],
    ['shelves.keys', ['a', 'b']],
    ['shelves.books.ratings', [5, 300, -1, 7]],
    ['grouped', books],
    ['grouped.ratings', [5, 300, -1, 7]],
    ['branches', [...catalog.branches]],
    ['branches.books', books],
    ['weights', [0.5, 2]],
    ['gaps', [1, null, 0]],
    ['counts', Object.entries(catalog.counts)],
    ['codes', [1, 2]],
  ])('yields %s, however the input is cut into chunks', async (path, expected) => {
    for (const source of [bytes, ...[1, 2, 7, 100].map((size) => chunksOf(bytes, size))]) {
      expect(await collect(itemsOf(path, source))).toStrictEqual(expected);
    }
  });

  test('takes a subtype or a pick as the type', async () => {
    const cabinet = model.serialize(catalog.shelves[2]);
    expect(await collect(streamItems(Cabinet, 'keys', cabinet, { model }))).toEqual(['a', 'b']);
    expect(await collect(streamItems(Cabinet, 'books', cabinet, { model }))).toEqual([books[2]]);
    const Titles = pick(Catalog, { shelves: { books: { title: true } } });
    expect(await collect(streamItems(Titles, 'shelves.books', bytes, { model }))).toEqual(
      books.map(({ title }) => ({ title })),
    );
  });

  test('with subtypes, takes the members of those that are listed, and refuses any other', async () => {
    const keysOf = (type, subtypes) =>
      streamItems(type, 'shelves.keys', bytes, { model, subtypes });
    expect(await collect(keysOf(Catalog, [Cabinet]))).toEqual(['a', 'b']);
    expect(() => keysOf(Catalog, [Crate])).toThrow(
      'also names Cabinet.keys. Add Cabinet to subtypes',
    );
    expect(() => keysOf(Catalog, Cabinet)).toThrow('a list of classes');
    const options = { model, subtypes: [] };
    expect(await collect(streamItems(Catalog, 'shelves.books', bytes, options))).toEqual(books);

    const Keys = pick(Cabinet, { keys: true });
    const Part = pick(Catalog, { shelves: { $subtypes: [Keys] } });
    expect(await collect(keysOf(Part, [Keys]))).toEqual(['a', 'b']);
  });

  test('refuses another subtype than the one that was asked for, as a whole read does', async () => {
    const crate = model.serialize(create(Crate, { books }));
    expect(thrownBy(() => model.deserialize(Cabinet, crate)).code).toBe('UNEXPECTED_SUBTYPE');
    expect(await failureOf(streamItems(Cabinet, 'books', crate, { model }))).toMatchObject({
      before: [],
      error: { code: 'UNEXPECTED_SUBTYPE', message: expect.stringContaining('holds Crate') },
    });
  });

  test.each([Shelf, Crate])('yields a list that a subclass declares again once', async (type) => {
    const crate = model.serialize(create(Crate, { books }));
    expect(await collect(streamItems(type, 'books', crate, { model }))).toEqual(books);
  });

  test('says what a pick lacks, and how to stream a response', async () => {
    const Ids = pick(Catalog, { id: true });
    expect(thrownBy(() => streamItems(Ids, 'codes', bytes, { model })).message).toContain(
      'the pick of Catalog has no member "codes"',
    );
    const { error } = await failureOf(itemsOf('codes', new Response(bytes)));
    expect(error.message).toContain('Pass its `body`');
  });

  test('yields an item as soon as its last byte has arrived', async () => {
    let sent = 0;
    const input = fromHex('12 0a 12 03 0a 01 61 12 03 0a 01 62');
    const source = (function* () {
      while (sent < input.length) yield input.subarray(sent, ++sent);
    })();
    const arrivals: number[] = [];
    for await (const item of itemsOf('shelves.books', source)) arrivals.push(item ? sent : -1);
    expect(arrivals).toEqual([7, 12]);
  });

  test.each(['shelves.books', 'grouped', 'weights', 'codes'])(
    'wherever a whole read finds the input cut, %s ends in that error after whole items',
    async (path) => {
      const all = await collect(itemsOf(path, bytes));
      for (let length = 0; length < bytes.length; length++) {
        const cut = bytes.subarray(0, length);
        const whole = await failureOf(
          (async function* () {
            yield model.deserialize(Catalog, cut);
          })(),
        );
        const { before, error } = await failureOf(itemsOf(path, chunksOf(cut, 64)));
        expect(error?.code).toBe(whole.error?.code);
        expect(before).toEqual(all.slice(0, before.length));
      }
    },
  );

  test('an error has the path and the offset in the whole input', async () => {
    const input = fromHex('12 0a 12 03 0a 01 61 12 03 0a 01 ff');
    expect(await failureOf(itemsOf('shelves.books', chunksOf(input, 2)))).toMatchObject({
      before: [{ title: 'a' }],
      error: { code: 'INVALID_UTF8', path: 'Catalog.shelves.books.title', offset: 11 },
    });
  });

  test.each([
    ['10 01', 'WRONG_WIRE_TYPE'],
    ['12 02 12 05 00 00 00 00 00', 'TRUNCATED'],
    ['00 00', 'MALFORMED'],
    ['44', 'MALFORMED'],
    ['43'.repeat(600), 'MAX_DEPTH'],
  ])('refuses %s', async (hex, code) => {
    expect((await failureOf(itemsOf('shelves.books', fromHex(hex)))).error?.code).toBe(code);
  });

  test.each(['shelves.books', 'grouped'])('the limits apply to each item of %s', async (path) => {
    const small = createModel({ maxMessageSize: 100, maxElements: 4, maxMemory: 1000 });
    const many = Buffer.concat(
      Array(50).fill(
        model.for(Catalog).serialize({ shelves: [{ books: [books[0]] }], grouped: [books[0]] }),
      ),
    );
    expect(await collect(itemsOf(path, chunksOf(many, 16), small))).toHaveLength(50);
    expect(await failureOf(itemsOf(path, chunksOf(bytes, 16), small))).toMatchObject({
      before: books.slice(0, 2),
      error: { code: 'MAX_MESSAGE_SIZE' },
    });
    for (const [limits, code] of [
      [{ maxElements: 2 }, 'MAX_ELEMENTS'],
      [{ maxMemory: 50 }, 'MAX_MEMORY'],
    ] as const) {
      expect((await failureOf(itemsOf(path, bytes, createModel(limits)))).error?.code).toBe(code);
    }
  });

  test('leaving the loop closes the source', async () => {
    const stream = Readable.from(chunksOf(bytes, 5));
    const cancel = jest.fn();
    const web = new ReadableStream({ pull: (controller) => controller.enqueue(bytes), cancel });
    for (const source of [stream, web])
      for await (const item of itemsOf('shelves.books', source)) if (item) break;
    expect(stream.destroyed).toBe(true);
    expect(cancel).toHaveBeenCalled();
  });

  test.each([
    ['shelves.boks', /Shelf has no member "boks". Did you mean "books"/],
    ['shelves.room', /Shelf.room is no list or map/],
    ['id.digits', /Catalog.id holds no messages/],
  ])('refuses the path %s at once', (path, message) => {
    expect(thrownBy(() => itemsOf(path, bytes)).message).toMatch(message);
  });
});
