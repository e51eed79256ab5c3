// Only standard decorators can decorate a #private member, so this is no behaviour test.
import { copyWith, create, equals, ProtoContract, ProtoMember, Serializer } from 'protocontract';
import { contractOf } from 'protocontract/schema';
import { fromHex, toHex } from './support/bytes';

@ProtoContract()
class Account {
  @ProtoMember(1, 'int32') #pin!: number;
  @ProtoMember(2, 'string') accessor name = '';

  get hasPin() {
    return this.#pin !== 0;
  }
}

const read = (hex: string) => Serializer.deserialize(Account, fromHex(hex));

test('copyWith keeps a #private member', () => {
  const copy = copyWith(read('08 07 12 01 61'), { name: 'b' });
  expect(toHex(Serializer.serialize(copy))).toBe('08 07 12 01 62');
});

test('equals compares it', () => {
  expect(equals(read('08 07'), read('08 07'))).toBe(true);
  expect(equals(read('08 07'), read('08 08'))).toBe(false);
});

test('create gives it its absent value, and no key reaches it', () => {
  expect(create(Account).hasPin).toBe(false);
  expect(() => create(Account, { '#pin': 1 } as never)).toThrow('no member or property "#pin"');
});

test('its description gets and sets it, in an object that has it', () => {
  const [pin] = contractOf(Account).members;
  const account = read('08 07');
  expect([pin.key, pin.name, pin.get(account)]).toEqual(['#pin', 'pin', 7]);
  pin.set(account, 8);
  expect(toHex(Serializer.serialize(account))).toBe('08 08 12 00');
  expect(() => pin.get({})).toThrow('Cannot get Account.#pin: expected an object with #pin');
});
