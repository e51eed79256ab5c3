// Generated classes, compiled in each decorator dialect, against @bufbuild/protobuf on one schema.
import { join } from 'node:path';
import { createFileRegistry, fromBinary, fromJson, toBinary } from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { describeBackEnds } from '../support/back-ends';
import { buf } from '../support/buf';
import { fromHex, toHex } from '../support/bytes';
import { make } from '../support/people';
import { DECORATORS, load, Workspace } from './workspace';

const workspace = new Workspace();
afterAll(() => workspace.remove());

const input = workspace.schemas(join(__dirname, 'protos'));
const sources = workspace.generate(input);
const registry = createFileRegistry(
  fromBinary(FileDescriptorSetSchema, buf(['build', input, '-o', '-'])),
);

function peerBytes(typeName: string, json) {
  const schema = registry.getMessage(typeName)!;
  return toBinary(schema, fromJson(schema, json, { registry }));
}

describe.each(Object.keys(DECORATORS))('with %s decorators', (decorators) => {
  let shop, common, legacy, editions, names, net, wrappers;
  beforeAll(() => {
    const out = workspace.compile(sources, decorators as keyof typeof DECORATORS);
    [shop, common, legacy, editions, names, net, wrappers] = [
      'shop/order',
      'common/money',
      'legacy',
      'editions',
      'names',
      'net/shapes',
      'google/protobuf/wrappers',
    ].map((name) => load(out, name));
  }, 180_000);

  describeBackEnds('generated classes', (createModel) => {
    const model = createModel();

    function expectSameAsPeer(value: object, typeName: string, json: object) {
      const bytes = peerBytes(typeName, json);
      expect(toHex(model.serialize(value))).toBe(toHex(bytes));
      expect(model.deserialize(value.constructor as never, bytes)).toEqual(value);
    }

    test('proto3: a new object is an empty message', () => {
      expectSameAsPeer(new shop.Order(), 'shop.Order', {});
      expectSameAsPeer(new shop.Delivery(), 'shop.Delivery', {});
    });

    test('proto3: imports, nesting, cycles, maps, lists and presence', () => {
      const money = make(common.Money, { cents: -5n, currency: common.Currency.USD });
      const moneyJson = { cents: '-5', currency: 'USD' };
      const order = make(shop.Order, {
        id: 2n ** 64n - 1n,
        note: 'n',
        signature: Buffer.from([1]),
        priority: 0,
        lines: [make(shop.Line, { price: money })],
        footer: make(common.Line, { text: 't' }),
        totals: new Map([['', money]]),
        history: [shop.Order_State.LOST],
        loose: [1, 2],
        customer: make(shop.Order_Customer, {
          lastOrder: make(shop.Order, { id: 1n }),
          referrer: new shop.Order_Customer(),
        }),
        flags: new Map([[0n, false]]),
        points: 0,
      });
      expectSameAsPeer(order, 'shop.Order', {
        id: '18446744073709551615',
        note: 'n',
        signature: 'AQ==',
        priority: 0,
        lines: [{ price: moneyJson }],
        footer: { text: 't' },
        totals: { '': moneyJson },
        history: ['LOST'],
        loose: [1, 2],
        customer: { lastOrder: { id: '1' }, referrer: {} },
        flags: { 0: false },
        points: 0,
      });
    });

    test('the last member of a oneof wins, and unknown fields are kept', () => {
      const [card, points] = [{ card: 'c' }, { points: 7 }].map((json) =>
        peerBytes('shop.Order', json),
      );
      const unknown = fromHex('f8 01 05');
      const order = model.deserialize(shop.Order, Buffer.concat([unknown, card, points]));
      expect(order).toEqual(make(shop.Order, { points: 7 }));
      expect(toHex(model.serialize(order))).toBe(toHex(Buffer.concat([points, unknown])));
    });

    test('well-known types', () => {
      const delivery = make(shop.Delivery, {
        at: new Date('1969-12-31T23:59:59.250Z'),
        delay: 0,
        floor: 0,
        door: '',
        tries: [new wrappers.Int32Value()],
        scans: new Map([['a', new Date(1000)]]),
      });
      expectSameAsPeer(delivery, 'shop.Delivery', {
        at: '1969-12-31T23:59:59.250Z',
        delay: '0s',
        floor: 0,
        door: '',
        tries: [0],
        scans: { a: '1970-01-01T00:00:01Z' },
      });
      const bytes = peerBytes('shop.Delivery', { extra: { a: [{ b: 1.5 }] } });
      const { extra } = model.deserialize(shop.Delivery, bytes);
      expect(extra.fields.get('a').listValue.values[0].structValue.fields.get('b')).toEqual({
        numberValue: 1.5,
      });
    });

    const required = { version: 0, owner: '', size: 'SMALL' };

    test('proto2: required fields are written, and optional ones with a default are not', () => {
      expectSameAsPeer(new legacy.Settings(), 'legacy.Settings', required);
    });

    test('proto2: a field set to its default, packing, groups and extensions', () => {
      const values = {
        retries: 3,
        loose: [1, 2],
        tight: [1],
        window: make(legacy.Settings_Window, { width: 0 }),
        tab: [make(legacy.Settings_Tab, { title: '' })],
      };
      expectSameAsPeer(make(legacy.Settings, { ...values, volume: 0 }), 'legacy.Settings', {
        ...required,
        ...JSON.parse(JSON.stringify(values)),
        '[legacy.volume]': 0,
      });
    });

    test('proto2: declared defaults', () => {
      expect(legacy.Settings.defaults).toEqual({
        retries: 3,
        greeting: `it's "\\\né`,
        magic: new Uint8Array(Buffer.from("\x00\xffa\n\\'", 'latin1')),
        limit: -Infinity,
        ratio: NaN,
        mask: 2n ** 64n - 1n,
        preferred: 2,
        enabled: true,
      });
    });

    test('editions: the features of a field win over those of its file', () => {
      const part = make(editions.Part, { size: 1 });
      const numbers = { implicit: 0, explicit: 0, needed: 0, loose: [1, 2], tight: [1, 2] };
      const sample = make(editions.Sample, {
        ...numbers,
        grouped: new editions.Sample(),
        prefixed: part,
        parts: new Map([[1, part]]),
      });
      expectSameAsPeer(sample, 'editions.Sample', {
        ...numbers,
        grouped: { needed: 0 },
        prefixed: { size: 1 },
        parts: { 1: { size: 1 } },
      });
    });

    test('names that TypeScript reserves, or that clash', () => {
      const value = make(names.class_, {
        constructor_: 1,
        toString_: 's',
        delete: 3,
        date: new names.Date_(),
        objects: new Map([['o', new names.Object_()]]),
        kind: names.default_.__proto___,
        urlPath: 7,
        shipVia: 8,
        _2nd: 9,
        shipVia_: 10,
        shipViaSpecified: 0,
      });
      // By the encoding guide: the peer has reserved names of its own.
      const hex =
        '08 01 12 01 73 18 03 22 00 2a 05 0a 01 6f 12 00 30 00 38 07 40 08 48 09 50 0a 58 00';
      expect(toHex(model.serialize(value))).toBe(hex);
      expect(model.deserialize(names.class_, fromHex(hex))).toEqual(value);
      expectSameAsPeer(make(names.Outer_Inner, { top: 1 }), 'names.Outer_Inner', { top: 1 });
      expectSameAsPeer(make(names.Outer_Inner_, { nested: 1 }), 'names.Outer.Inner', { nested: 1 });
    });

    test("protobuf-net's oneof subtype is inheritance", () => {
      const circle = make(net.Circle, { id: 1, name: '', age: 3_600_000, radius: 2, id_: 3 });
      // The subtype comes first, and an empty string is written.
      const hex = '52 04 08 02 10 03 08 01 12 00 1a 04 08 02 10 01';
      expect(circle).toBeInstanceOf(net.Shape);
      expect(toHex(model.serialize(circle))).toBe(hex);
      expect(model.deserialize(net.Shape, fromHex(hex))).toStrictEqual(circle);
    });

    test('a oneof subtype that cannot be inheritance stays a oneof', () => {
      const payment = make(shop.Payment, { voucher: new shop.Voucher() });
      expectSameAsPeer(payment, 'shop.Payment', { voucher: {} });
      expectSameAsPeer(make(net.Tool, { pen: new net.Pen() }), 'net.Tool', { Pen: {} });
      expectSameAsPeer(make(net.Loop, { loop: new net.Loop() }), 'net.Loop', { Loop: {} });
      const box = make(net.Box, { pens: new Map([[1, new net.Pen()]]) });
      expectSameAsPeer(box, 'net.Box', { Pens: { 1: {} } });
    });
  });
});
