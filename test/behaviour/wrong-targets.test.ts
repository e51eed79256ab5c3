import { mapOf, ProtoContract, ProtoMember, recordOf, setOf } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex } from '../support/bytes';
import { thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';
import { Address } from '../support/people';

const HELD = {
  array: () => [1.5],
  set: () => new Set([1]),
  map: () => new Map([[1, 1]]),
  plain: () => ({ a: 1 }),
  int32s: () => Int32Array.of(1),
  doubles: () => Float64Array.of(1.5),
  date: () => new Date(0),
  text: () => 'text',
  zero: () => 0,
};

// The type and its options, a field of it, what it can be merged into, and what the error expects.
const MEMBERS = [
  [['int32'], {}, '08 01', 'array', 'an Array'],
  [['int32'], { isPacked: true }, '0a 02 01 02', 'array', 'an Array'],
  [['string'], {}, '0a 01 61', 'array', 'an Array'],
  [['object'], {}, '0a 02 08 01', 'array', 'an Array'],
  [setOf('int32'), {}, '08 02', 'set', 'a Set'],
  [Int32Array, {}, '08 01', 'int32s', 'an Int32Array'],
  [Int32Array, { isPacked: true }, '0a 02 01 02', 'int32s', 'an Int32Array'],
  [mapOf('int32', 'int32'), {}, '0a 04 08 02 10 03', 'map', 'a Map'],
  [mapOf('int32', 'object'), {}, '0a 02 08 02', 'map', 'a Map'],
  [recordOf('int32'), {}, '0a 05 0a 01 62 10 03', 'plain', 'a plain object'],
  [Address, {}, '0a 03 0a 01 61', 'plain', 'an instance of Address or a plain object'],
] as const;

describeBackEnds('reading into a value that cannot take it', (createModel) => {
  describe.each(MEMBERS)('member %#', (type, options, field, fitting, expected) => {
    const model = createModel();
    const { Holder } = holderOf(model, type, options);
    const mergeInto = (value) =>
      model.merge(Object.assign(new Holder(), { value }), fromHex(field));

    test.each(Object.keys(HELD).filter((kind) => kind !== fitting))('holding %s', (kind) => {
      const value = HELD[kind]();
      expect(thrownBy(() => mergeInto(value))).toMatchObject({
        name: 'DeserializeError',
        code: 'INVALID_VALUE',
        path: 'Holder.value',
        offset: type === Address ? 2 : 1,
        message: expect.stringContaining(`expected ${expected} to read into, got`),
      });
      expect(value).toEqual(HELD[kind]());
    });

    test('holding its own kind', () => {
      expect(mergeInto(HELD[fitting]()).value).not.toEqual(HELD[fitting]());
    });
  });

  test.each([
    [['int32'], new Set(), '08 01'],
    [mapOf('int32', 'int32'), {}, '0a 00'],
    [Address, 5, '0a 00'],
    [Address, [], ''],
  ])('the root %#', (type, instance, hex) => {
    const { merge } = createModel().for(type as never);
    expect(thrownBy(() => merge(instance as never, fromHex(hex))).code).toBe('INVALID_VALUE');
  });

  test('an instance of a subclass that the model does not know can be merged into', () => {
    class Cottage extends Address {}
    expect(createModel().merge(new Cottage(), fromHex('0a 01 61')).line1).toBe('a');
  });

  test.each([
    ['nothing', () => undefined, /expected an Array from the getter items, got undefined/],
    ['a Set', (stored) => new Set(stored), /expected an Array from the getter items/],
    ['a copy', (stored) => [...stored], /the getter items gives a copy.*Add a setter/],
  ])('a getter with no setter that gives %s', (_, give, message) => {
    @ProtoContract()
    class Basket {
      private readonly stored = [];
      @ProtoMember(1, ['int32']) get items() {
        return give(this.stored);
      }
    }
    const model = createModel();
    const refusal = { code: 'INVALID_VALUE', message: expect.stringMatching(message) };
    expect(thrownBy(() => model.deserialize(Basket, fromHex('08 01')))).toMatchObject(refusal);
    expect(thrownBy(() => model.merge(new Basket(), fromHex('08 01'))).code).toBe('INVALID_VALUE');
  });
});
