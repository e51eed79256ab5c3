import { mapOf, ProtoContract, ProtoMember, setOf } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex } from '../support/bytes';
import { holderOf } from '../support/holder';
import { Address, make } from '../support/people';

const shared = make(Address, { line1: 'shared' });

@ProtoContract()
class Settings {
  @ProtoMember(1, 'int32') retries = 3;
  @ProtoMember(2, ['int32']) ports = [80];
  @ProtoMember(3, () => Address) address = shared;
  @ProtoMember(4, ['int32'], { overwriteList: true }) tags = [1];
  @ProtoMember(5, 'bytes') key = Buffer.of(1);
}

describeBackEnds('merging', (createModel) => {
  const model = createModel();

  test('resets nothing, adds to lists and goes into messages', () => {
    const settings = make(Settings, { address: make(Address, { line1: 'a' }) });
    expect(model.merge(settings, fromHex('20 02 10 51 1a 03 12 01 62 20 03 2a 01 02'))).toBe(
      settings,
    );
    expect(settings).toEqual({
      retries: 3,
      ports: [80, 81],
      address: { line1: 'a', line2: 'b' },
      tags: [2, 3],
      key: Buffer.of(2),
    });
  });

  test('deserialize merges repeats of a field, but never into what an initializer made', () => {
    const { address } = model.deserialize(Settings, fromHex('1a 03 12 01 62 08 01 1a 00'));
    expect(address).toEqual({ line2: 'b' });
    expect(shared).toEqual({ line1: 'shared' });
  });

  test.each([
    ['a message', () => Settings, '0a 02 08 01  0a 05 1a 03 12 01 62', (value) => value],
    [
      'the value of a map entry',
      mapOf('int32', () => Settings),
      '0a 0b  12 02 08 01  12 05 1a 03 12 01 62',
      (value) => value.get(0),
    ],
  ])('nor does %s that comes twice reach a shared initializer', (_, type, hex, settingsIn) => {
    const own = createModel();
    const settings = settingsIn(own.deserialize(holderOf(own, type).Holder, fromHex(hex)).value);
    expect([settings.retries, settings.address]).toEqual([1, { line2: 'b' }]);
    expect(shared).toEqual({ line1: 'shared' });
  });

  test.each([
    [['int32'], [1, 2, 3, 4, 5, 6]],
    [setOf('int32'), new Set([1, 2, 3, 4, 5, 6])],
    [Int32Array, Int32Array.of(1, 2, 3, 4, 5, 6)],
  ])('%p gathers its items from every piece', (type, expected) => {
    const { read } = holderOf(model, holderOf(model, type).Holder);
    expect(read('0a 08 08 01 10 00 0a 02 02 03 0a 02 08 04 0a 04 08 05 08 06').value).toEqual(
      expected,
    );
  });

  test('the last entry of a key wins', () => {
    const { read } = holderOf(model, mapOf('int32', 'int32'));
    expect(read('0a 04 08 01 10 02 0a 04 10 03 08 01 0a 00')).toEqual(
      new Map([
        [1, 3],
        [0, 0],
      ]),
    );
  });

  test('a collection with only a getter is filled in place', () => {
    @ProtoContract()
    class Basket {
      private readonly contents = [9];
      @ProtoMember(1, ['int32']) get items() {
        return this.contents;
      }
    }
    const basket = model.deserialize(Basket, fromHex('08 01 08 02'));
    expect(model.merge(basket, fromHex('08 03')).items).toEqual([1, 2, 3]);
  });

  test.each([
    [['int32'], [9], [1, 2], '08 01 08 02'],
    [setOf('int32'), new Set([9]), new Set([1, 2]), '08 01 08 02'],
    [mapOf('int32', 'int32'), new Map([[9, 9]]), new Map([[1, 2]]), '0a 04 08 01 10 02'],
  ])('overwriteList refills the collection %# behind a getter', (type, held, expected, hex) => {
    @ProtoContract()
    class Basket {
      @ProtoMember(1, type, { overwriteList: true }) get items() {
        return held;
      }
    }
    model.merge(new Basket(), fromHex(hex));
    expect(held).toEqual(expected);
  });
});
