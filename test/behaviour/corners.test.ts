import { DataFormat, mapOf, ProtoContract, recordOf } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';

describeBackEnds('corners', (createModel) => {
  test('a number too small for a float is left off as the zero that it becomes', () => {
    const { write } = holderOf(createModel(), 'float');
    expect(write(1e-50)).toBe('');
    expect(write(-1e-50)).toBe('0d 00 00 00 80');
    expect(write(1e-45)).toBe('0d 01 00 00 00');
    expect(thrownBy(() => write(1n)).code).toBe('INVALID_VALUE');
    const map = holderOf(createModel(), mapOf('int32', 'float'));
    expect(map.write(new Map([[1, 1e-50]]))).toBe('0a 02 08 01');
  });

  test('a guard field that is null says no', () => {
    const model = createModel();
    const { Holder } = holderOf(model, 'int32');
    const guarded = Object.assign(new Holder(), { value: 1, valueSpecified: null });
    expect(toHex(model.serialize(guarded))).toBe('');
  });

  test('lists that a callback has seen are filled in place', () => {
    class Lists {
      names: string[] = [];
      numbers: number[] = [];
      seen: unknown[] = [];
      look() {
        this.seen = [this.names, this.numbers];
      }
    }
    const model = createModel();
    model
      .add(Lists, false)
      .add(1, 'names', ['string'])
      .add(2, 'numbers', ['int32'], { isPacked: true })
      .setCallbacks({ beforeDeserialization: 'look' });
    expect(model.deserialize(Lists, fromHex('0a 01 61 12 02 01 02')).seen).toEqual([['a'], [1, 2]]);
  });

  test('a list too long to reserve memory for is a SerializeError', () => {
    const { write } = holderOf(createModel(), ['int32'], { isPacked: true });
    expect(thrownBy(() => write(new Array(2 ** 32 - 1))).name).toBe('SerializeError');
  });

  test('room that is reserved and not used does not count towards maxMessageSize', () => {
    const model = createModel({ maxMessageSize: 1_000_004 });
    const { Holder } = holderOf(model, ['int32'], { isPacked: true });
    const holder = Object.assign(new Holder(), { value: new Array(1_000_000).fill(1) });
    expect(model.measure(holder)).toBe(1_000_004);
  });

  test('an entry of a record counts twice towards maxElements', () => {
    const model = createModel({ maxElements: 5 });
    const record = holderOf(model, recordOf('int32'));
    expect(record.read('0a 00'.repeat(2))).toEqual({ '': 0 });
    expect(thrownBy(() => record.read('0a 00'.repeat(3))).code).toBe('MAX_ELEMENTS');
    expect(holderOf(model, mapOf('string', 'int32')).read('0a 00'.repeat(4)).size).toBe(1);
  });

  test.each([
    ['52 00 0a 05 41', 'Top.name', 3],
    ['52 03 0a 05 41', 'Top.title', 3],
    ['52 05 0a', 'Top', 1],
  ])('a cut message of a class amid a hierarchy is reported as cut: %s', (hex, path, offset) => {
    class Top {
      name?: string;
    }
    class Middle extends Top {
      title?: string;
    }
    class Bottom extends Middle {}
    const model = createModel();
    model.add(Top, false).add(1, 'name', 'string').addSubType(10, Middle);
    model.add(Middle, false).add(1, 'title', 'string').addSubType(10, Bottom);
    const read = (type) => thrownBy(() => model.deserialize(type, fromHex(hex)));
    expect(read(Top)).toMatchObject({ code: 'TRUNCATED', path, offset });
    expect(read(Middle)).toMatchObject({ code: 'TRUNCATED', offset });
  });

  test.each([DataFormat.ZigZag, true, null])('%s in the place of options is refused', (value) => {
    const options = value as never;
    class Base {}
    class Sub extends Base {}
    const link = (model) => model.add(Base, false).addSubType(1, Sub, options) && model;
    for (const action of [
      () => holderOf(createModel(), 'int32', options),
      () => createModel().add(Base, false, options),
      () => createModel().configure(options),
      () => link(createModel()).prepare(Base),
      () => ProtoContract(options)(class {}),
    ]) {
      expect(thrownBy(action)).toMatchObject({
        code: 'INVALID_MODEL',
        message: expect.stringContaining('expected an object of options'),
      });
    }
  });
});
