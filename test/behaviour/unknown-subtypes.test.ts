import {
  copyWith,
  create,
  defineContract,
  equals,
  pick,
  ProtoContract,
  ProtoInclude,
  ProtoMember,
} from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { modelErrorOf, thrownBy } from '../support/errors';

@ProtoContract({ isAbstract: true, unknownSubType: () => Other })
@ProtoInclude(10, () => Paid)
@ProtoInclude(12, () => Shipment)
abstract class Event {
  @ProtoMember(1, 'int32') seq = 0;
}
@ProtoContract()
class Paid extends Event {}
@ProtoContract({ isAbstract: true })
abstract class Shipment extends Event {}
class Other extends Event {}

@ProtoContract({ unknownSubType: () => OtherPet })
@ProtoInclude(10, () => Dog)
class Pet {
  @ProtoMember(1, 'string') name = '';
  @ProtoMember(2, 'int32') age = 0;
}
@ProtoContract()
class Dog extends Pet {}
class OtherPet extends Pet {}

describeBackEnds('unknownSubType', (createModel) => {
  const model = createModel();

  // As protobuf-net writes them: the subtype, and then the members by number.
  test.each([
    ['a subtype', '5a 02 08 07 08 02'],
    ['an empty subtype', '5a 00 08 02'],
    ['a subtype that is a group', '5b 08 07 5c 08 02'],
    ['a subtype and new members', '5a 02 08 07 08 02 12 01 61 18 03'],
    ['a subtype of an abstract subtype', '62 04 0a 02 08 07 08 02'],
  ])('reads %s as that class, and writes the same bytes', (_, hex) => {
    const event = model.deserialize(Event, fromHex(hex));
    expect(event).toStrictEqual(Object.assign(new Other(), { seq: 2 }));
    expect(toHex(model.for(Event).serialize(event))).toBe(hex);
    expect(toHex(model.serialize(model.deepClone(event)))).toBe(hex);
    expect(toHex(model.serialize(copyWith(event, { seq: 5 }, { model })))).toBe(
      hex.replace('08 02', '08 05'),
    );
  });

  test('writes the subtype first, wherever it came', () => {
    const events = model.deserialize([Event], fromHex('0a 04 08 02 5a 00'));
    expect(toHex(model.for([Event]).serialize(events))).toBe('0a 04 5a 00 08 02');
  });

  test('leaves known classes, and messages with no subtype, as they were', () => {
    const read = (type, hex) => model.deserialize(type, fromHex(hex)).constructor;
    expect(read(Event, '12 00 52 00')).toBe(Paid);
    expect(read(Event, '52 02 0a 00')).toBe(Paid);
    expect(read(Pet, '0a 01 61 18 01')).toBe(Pet);
    expect(read(Pet, '5a 00')).toBe(OtherPet);
    expect(thrownBy(() => read(Event, '08 01')).code).toBe('UNEXPECTED_SUBTYPE');
    expect(thrownBy(() => read(Paid, '5a 00')).code).toBe('UNEXPECTED_SUBTYPE');
    expect(model.merge(new Dog(), fromHex('5a 00 10 01'))).toStrictEqual(create(Dog, { age: 1 }));
  });

  test('compares the subtype', () => {
    const [a, b, c] = ['5a 00', '5a 00', '6a 00'].map((hex) =>
      model.deserialize(Event, fromHex(hex)),
    );
    expect([equals(a, b, { model }), equals(a, c, { model })]).toEqual([true, false]);
  });

  test('refuses to write an instance that holds no subtype', () => {
    expect(thrownBy(() => model.serialize(new Other())).code).toBe('UNEXPECTED_SUBTYPE');
  });

  test('holds in a pick, where a member that is left out is no subtype', () => {
    expect(model.deserialize(pick(Event, { seq: true }), fromHex('5a 00 08 02')).seq).toBe(2);
    const OtherPart = pick(OtherPet, {});
    const Part = pick(Pet, { age: true, $subtypes: [OtherPart] });
    expect(model.deserialize(Part, fromHex('5a 00'))).toBeInstanceOf(OtherPart);
    expect(model.deserialize(Part, fromHex('0a 01 61'))).not.toBeInstanceOf(OtherPart);
  });

  test.each([
    ['is no subclass', () => class {}],
    ['is the base', (Base) => Base],
    ['has members', (Base) => defineContract(class extends Base {}).add(1, 'a', 'bool').type],
    ['is abstract', (Base) => defineContract(class extends Base {}, { isAbstract: true }).type],
  ])('refuses a class that %s', (_, make) => {
    class Base {}
    const Wrong = make(Base);
    defineContract(Base, { unknownSubType: () => Wrong });
    expect(modelErrorOf(() => createModel().prepare(Base))).toContain('expected unknownSubType');
  });
});
