import { reactive } from '@vue/reactivity';
import {
  appendExtension,
  DataFormat,
  getExtension,
  mapOf,
  ProtoContract,
  setExtension,
} from 'protocontract';
import { CASES, Item, Label, NUMBER, Parcel } from '../../interop/extension-cases';
import { describeBackEnds } from '../../support/back-ends';
import { fromHex, toHex } from '../../support/bytes';
import { thrownBy } from '../../support/errors';

@ProtoContract({ extensible: true, dialect: 'standard', compatibilityLevel: 300 })
class Google {}

describeBackEnds('extensions', (createModel) => {
  const model = createModel();
  const read = (hex: string) => model.deserialize(Item, fromHex(hex));
  const written = (message: object) => toHex(model.serialize(message));

  test.each(CASES)('$name is as in protobuf-net', (each) => {
    const { hex, type, values, isList, on = Item } = each;
    const options = { ...each.options, model };
    const message = new on();
    for (const value of values) appendExtension(message, NUMBER, type, value as never, options);
    expect(model.serialize(message).toString('hex')).toBe(hex);
    const copy = model.deserialize(on, fromHex(hex));
    expect(getExtension(copy, NUMBER, isList ? [type] : type, options)).toEqual(
      isList ? values : (each.read ?? values.at(-1)),
    );
  });

  test('an absent one is undefined, its default, or an empty collection', () => {
    const item = read('30 01');
    expect(getExtension(item, 5, 'int32', { model })).toBeUndefined();
    expect(getExtension(item, 5, Label, { model })).toBeUndefined();
    expect(getExtension(item, 5, 'int32', { model, defaultValue: 9 })).toBe(9);
    expect(getExtension(item, 5, ['int32'], { model })).toEqual([]);
    expect(getExtension(new Item(), 5, mapOf('string', 'bool'), { model })).toEqual(new Map());
  });

  test('setting replaces every occurrence, and keeps the other fields', () => {
    const item = read('08 01 28 01 33 28 07 34 28 02 38 03');
    setExtension(item, 5, 'int32', 0, { model });
    expect(written(item)).toBe('08 01 33 28 07 34 38 03 28 00');
    setExtension(item, 5, 'int32', undefined, { model });
    expect(written(item)).toBe('08 01 33 28 07 34 38 03');
  });

  test('lists are packed on request, and read in either form', () => {
    const item = read('');
    // The packed example of Google's guide to the encoding.
    setExtension(item, 6, ['int32'], [3, 270, 86942], { model, isPacked: true });
    appendExtension(item, 6, 'int32', 1, { model });
    expect(written(item)).toBe('32 06 03 8e 02 9e a7 05 30 01');
    expect(getExtension(item, 6, ['int32'], { model })).toEqual([3, 270, 86942, 1]);
  });

  test('each level of a hierarchy has its own', () => {
    const parcel = read('12 02 28 01 28 02');
    expect(getExtension(parcel, 5, 'int32', { model })).toBe(1);
    expect(getExtension(parcel, 5, 'int32', { model, extendee: Item })).toBe(2);
  });

  test("the standard dialect has the class's level, and zigzag", () => {
    const message = new Google();
    setExtension(message, 1, 'datetime', new Date(60_000), { model });
    setExtension(message, 2, 'int32', -1, { model, dataFormat: DataFormat.ZigZag });
    expect(written(message)).toBe('0a 02 08 3c 10 01');
  });

  test('a proxy, a sealed object and a plain one can have them', () => {
    for (const item of [reactive(new Item()), Object.seal(new Item()), {}]) {
      setExtension(item, 5, 'bool', true, { model, extendee: Item });
      expect(toHex(model.for(Item).serialize(item))).toBe('28 01');
    }
  });

  test('a frozen message is not changed', () => {
    const item = Object.freeze(read('28 01'));
    for (const change of [setExtension, appendExtension]) {
      expect(() => change(item, 5, 'bool', false, { model })).toThrow('the message is frozen');
    }
    expect(written(item)).toBe('28 01');
    expect(getExtension(item, 5, 'bool', { model })).toBe(true);
  });

  test('a value that is read is a copy', () => {
    const views = createModel({ bytesAsViews: true });
    const item = views.deserialize(Item, fromHex('2a 01 07'));
    getExtension(item, 5, 'bytes', { model: views })!.fill(0);
    expect(toHex(views.serialize(item))).toBe('2a 01 07');
  });

  test('a bad value is refused with its path, and changes nothing', () => {
    const item = read('28 01');
    const error = thrownBy(() => setExtension(item, 5, ['int32'], [1, 1.5], { model }));
    expect(error).toMatchObject({ name: 'SerializeError', path: 'Item[5][1]' });
    expect(written(item)).toBe('28 01');
    expect(thrownBy(() => getExtension(item, 5, 'string', { model }))).toMatchObject({
      code: 'WRONG_WIRE_TYPE',
      path: 'Item[5]',
    });
  });

  test.each([
    ['keeps no unknown fields', new Label(), 5, 'int32', {}],
    ['it is the member Item.id', new Item(), 1, 'int32', {}],
    ['the number of a subtype', new Item(), 2, 'int32', {}],
    ['no valid field number', new Item(), 0, 'int32', {}],
    ['it has no type', new Item(), 5, undefined, {}],
    ['there is no option "packed"', new Item(), 5, ['int32'], { packed: true }],
    ['ignores DataFormat.ZigZag', new Item(), 5, 'int32', { dataFormat: DataFormat.ZigZag }],
    ['expected an instance of Parcel', new Item(), 5, 'int32', { extendee: Parcel }],
    ['the option extendee', {}, 5, 'int32', {}],
    ['got null', null, 5, 'int32', {}],
  ])('a wrong call says: %s', (message, ...call) => {
    const [item, number, type, options] = call as never[];
    expect(() => getExtension(item, number, type, { ...(options as object), model })).toThrow(
      message,
    );
  });

  test('appending nothing is a mistake', () => {
    const append = () => appendExtension(new Item(), 5, 'int32', undefined as never, { model });
    expect(append).toThrow('expected a value for Item[5]');
  });
});
