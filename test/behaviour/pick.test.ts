import {
  create,
  mapOf,
  pick,
  PrefixStyle,
  ProtoAfterDeserialization,
  ProtoContract,
  ProtoInclude,
  ProtoMember,
  recordOf,
  setOf,
  surrogate,
} from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex } from '../support/bytes';
import { modelErrorOf, thrownBy } from '../support/errors';
import { chunksOf, collect } from '../support/streams';

let calls = 0;

@ProtoContract({ extensible: true })
@ProtoInclude(10, () => Comic)
class Book {
  @ProtoMember(1, 'string') title = 'untitled';
  @ProtoMember(2, 'int32') pages = 0;
  @ProtoMember(3, () => Book) sequel?: Book;
  @ProtoAfterDeserialization() count() {
    calls++;
  }
}

@ProtoContract()
class Comic extends Book {
  @ProtoMember(1, 'string') artist = '';
  @ProtoMember(2, 'int32') panels = 0;
}

@ProtoContract()
class Shelf {
  @ProtoMember(1, 'string') room = '';
  @ProtoMember(2, [Book]) books: Book[] = [];
}

@ProtoContract()
class Catalog {
  @ProtoMember(1, 'int32') id = 0;
  @ProtoMember(2, [Shelf]) shelves: Shelf[] = [];
  @ProtoMember(3, mapOf('int32', Book)) byId = new Map<number, Book>();
  @ProtoMember(4, recordOf([Book])) byAuthor: Record<string, Book[]> = {};
  @ProtoMember(5, setOf(Book)) lent = new Set<Book>();
}

const dune = create(Book, { title: 'Dune', pages: 412 });
const maus = create(Comic, { title: 'Maus', pages: 296, artist: 'Spiegelman', panels: 1500 });
const catalog = create(Catalog, {
  id: 7,
  shelves: [{ room: 'hall', books: [dune, maus] }, { room: 'attic' }],
  byId: new Map([[1, dune]]),
  byAuthor: { Herbert: [dune] },
  lent: new Set([maus]),
});

describeBackEnds('pick', (createModel) => {
  const model = createModel();
  const bytes = model.serialize(catalog);
  const Titles = pick(Catalog, { shelves: { books: { title: true } } });
  const titles = { shelves: [{ books: [{ title: 'Dune' }, { title: 'Maus' }] }, { books: [] }] };

  test('gives what was picked, and nothing else', () => {
    expect(model.for(Titles).deserialize(bytes)).toEqual(titles);
    expect(model.deserialize(pick(Catalog, {}), bytes)).toEqual({});
  });

  test('goes through maps, records and sets', () => {
    const pages = { pages: true } as const;
    expect(
      model.deserialize(pick(Catalog, { byId: pages, byAuthor: pages, lent: pages }), bytes),
    ).toEqual({
      byId: new Map([[1, { pages: 412 }]]),
      byAuthor: { Herbert: [{ pages: 412 }] },
      lent: new Set([{ pages: 296 }]),
    });
  });

  test('true gives the whole member, as instances', () => {
    expect(model.deserialize(pick(Catalog, { shelves: true }), bytes).shelves).toStrictEqual(
      catalog.shelves,
    );
  });

  test('reads the members of subtypes, and tells them apart', () => {
    const Drawn = pick(Comic, { artist: true });
    const type = pick(Catalog, { shelves: { books: { title: true, $subtypes: [Drawn] } } });
    const { books } = model.deserialize(type, bytes).shelves[0];
    expect(books).toEqual([{ title: 'Dune' }, { title: 'Maus', artist: 'Spiegelman' }]);
    expect(books.map((book) => book instanceof Drawn)).toEqual([false, true]);
    expect(
      model.deserialize(pick(Comic, { pages: true, panels: true }), model.serialize(maus)),
    ).toEqual({ pages: 296, panels: 1500 });
  });

  test('a shape may contain itself', () => {
    const shape = { title: true, sequel: undefined as unknown };
    shape.sequel = shape;
    const saga = create(Book, { title: 'I', pages: 1, sequel: { title: 'II', sequel: dune } });
    expect(model.deserialize(pick(Book, shape as never), model.serialize(saga))).toEqual({
      title: 'I',
      sequel: { title: 'II', sequel: { title: 'Dune' } },
    });
  });

  test('works with frames, streams and records', async () => {
    const style = PrefixStyle.Base128;
    const frames = model.serializeItems([catalog, catalog], style);
    expect([...model.deserializeItems(Titles, frames, style)]).toEqual([titles, titles]);
    expect(await collect(model.deserializeStream(Titles, chunksOf(frames, 3), style))).toEqual([
      titles,
      titles,
    ]);
    expect(await collect(model.deserializeRecords(Titles, model.serializeRecord(catalog)))).toEqual(
      [titles],
    );
  });

  test('a picked value cannot be written, alone or inside a whole one', () => {
    const picked = model.deserialize(Titles, bytes);
    expect(picked).not.toBeInstanceOf(Catalog);
    for (const write of [model.serialize, model.for(Titles).serialize, model.deepClone]) {
      expect(thrownBy(() => write(picked)).message).toMatch(
        /read with pick\(\), and writing it would lose the rest/,
      );
    }
    for (const value of [picked, { ...picked }]) {
      expect(thrownBy(() => model.for(Catalog).serialize(value))).toMatchObject({
        code: 'INVALID_VALUE',
        message: expect.stringContaining('pick('),
      });
    }
  });

  test('create does not make a whole value of a picked one', () => {
    const picked = model.deserialize(pick(Book, { pages: true }), fromHex('10 05'));
    expect(thrownBy(() => create(Book, picked, { model })).message).toContain('read with pick()');
  });

  test('runs no callback, and keeps no unknown field', () => {
    calls = 0;
    const picked = model.deserialize(pick(Book, { pages: true }), fromHex('10 05 a0 06 01'));
    expect(Reflect.ownKeys(picked)).toEqual(['pages']);
    expect(calls).toBe(0);
  });

  test('a member that is missing from the bytes is what a whole read gives', () => {
    let next = 0;
    class Ticket {
      title = 'untitled';
      seats = 4;
      price = 9;
      priceSpecified = false;
      serial = `#${next++}`;
      sold = new Date(5);
    }
    const own = createModel();
    own
      .add(Ticket)
      .add(1, 'title', 'string')
      .add(2, 'seats', 'int32')
      .add(3, 'price', 'int32')
      .add(4, 'serial', 'string')
      .add(5, 'sold', 'datetime');
    const empty = new Uint8Array();
    const expected = { title: 'untitled', seats: 0, price: 9 };
    expect(own.deserialize(Ticket, empty)).toMatchObject(expected);
    expect(own.deserialize(pick(Ticket, { title: true, seats: true, price: true }), empty)).toEqual(
      expected,
    );
    const { deserialize } = own.for(pick(Ticket, { serial: true, sold: true }));
    const [first, second] = [deserialize(empty), deserialize(empty)];
    expect(first.serial).not.toBe(second.serial);
    expect(first.sold).toEqual(new Date(5));
    expect(first.sold).not.toBe(second.sold);
  });

  describe.each([
    ['a list', ['string'], () => []],
    ['a list with items', ['string'], () => ['a']],
    ['a map', mapOf('int32', 'int32'), () => new Map()],
    ['a number', 'int32', () => 4],
    ['a setting', 'string', (setting) => setting],
    ['a number from a setting', 'int32', (setting) => setting.length],
    [
      'a string that is set later',
      'string',
      (setting) => (setting === 'EUR' ? undefined : setting),
    ],
  ])('%s that is missing from the bytes', (_, type, initial) => {
    test.each(['none', 'method', 'field'])('is that of a whole read (guard: %s)', (guard) => {
      let setting = 'EUR';
      class Order {
        value = initial(setting);
        constructor() {
          if (guard === 'field') Object.assign(this, { valueSpecified: false });
        }
      }
      if (guard === 'method') Object.assign(Order.prototype, { shouldSerializeValue: () => false });
      const own = createModel();
      own.add(Order).add(1, 'value', type);
      const Part = pick(Order, { value: true });
      for (setting of ['EUR', 'EUR', 'EUR', 'dollar']) {
        const [whole, part] = [Order, Part].map((each) => own.deserialize(each, fromHex('')));
        expect(part.value).toStrictEqual(whole.value);
      }
    });
  });

  test('what is skipped is still checked for framing and depth', () => {
    const Id = pick(Catalog, { id: true });
    expect(thrownBy(() => model.deserialize(Id, fromHex('08 01 12 05 00'))).code).toBe('TRUNCATED');
    expect(thrownBy(() => model.deserialize(Id, fromHex('08 01 17'))).code).toBe('MALFORMED');
    expect(thrownBy(() => model.deserialize(Id, Buffer.alloc(600, 0x13))).code).toBe('MAX_DEPTH');
  });

  test('a wrong shape says what is wrong', () => {
    const errorOf = (type, shape) =>
      modelErrorOf(() => model.deserialize(pick(type, shape), bytes));
    expect(errorOf(Catalog, { shelves: { boks: true } })).toMatch(
      /no member "boks". Did you mean "books"/,
    );
    expect(errorOf(Catalog, { id: { digits: true } })).toMatch(
      /Catalog.id: it has no members to pick/,
    );
    expect(errorOf(Catalog, { shelves: 1 })).toMatch(/expected a shape/);
    expect(errorOf(Catalog, ['id'])).toMatch(/expected a shape/);
    expect(errorOf(Book, { $subtypes: [Comic] })).toMatch(/takes picks of its subclasses/);
    expect(errorOf(Titles, {})).toMatch(/a pick already/);
    expect(errorOf(class Loose {}, {})).toMatch(/not a contract/);
    @ProtoContract({ surrogate: surrogate('string', { toWire: () => '', fromWire: () => ({}) }) })
    class Carried {}
    expect(errorOf(Carried, {})).toMatch(/has a surrogate/);
  });
});
