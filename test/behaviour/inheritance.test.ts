import {
  DataFormat,
  ModelError,
  ProtoContract,
  ProtoIgnore,
  ProtoInclude,
  ProtoMember,
  ProtoSubType,
} from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';
import { Address, Female, make, Male, Person } from '../support/people';

@ProtoContract()
@ProtoInclude(5, () => Polygon)
abstract class Shape {
  @ProtoMember(1, 'int32') id = 9;
  constructor() {
    if (new.target === Shape) throw new Error('Shape is abstract');
  }
}

@ProtoContract()
class Polygon extends Shape {
  @ProtoMember(1, ['int32']) sides: number[] = [];
}

@ProtoSubType(6, { dataFormat: DataFormat.Group })
class Square extends Polygon {
  @ProtoMember(1, 'bool') isFilled = false;
}

describeBackEnds('inheritance', (createModel) => {
  const model = createModel();
  const square = make(Square, { id: 1, sides: [2], isFilled: true });

  test('each level nests in its base, before the members', () => {
    expect(toHex(model.serialize(square))).toBe('2a 06 33 08 01 34 08 02 08 01');
  });

  test.each([
    ['first', '2a 06 33 08 01 34 08 02 08 01'],
    ['last', '08 01 2a 06 08 02 33 08 01 34'],
    ['in two parts', '2a 02 08 02 08 01 2a 04 33 08 01 34'],
    ['in the other framing', '2b 32 02 08 01 08 02 2c 08 01'],
  ])('the subtype field may come %s', (_, hex) => {
    for (const type of [Shape, Polygon, Square]) {
      expect(model.deserialize(type, fromHex(hex))).toStrictEqual(square);
    }
  });

  test('a list keeps the class of each item', () => {
    const people = [new Male(), new Person(), make(Female, { rank: 3 })];
    const { write, read } = holderOf(model, [Person]);
    expect(read(write(people))).toStrictEqual(people);
  });

  test('an unknown subtype is read as the nearest known class', () => {
    expect(model.deserialize(Person, fromHex('62 00 08 01'))).toStrictEqual(
      make(Person, { id: 1 }),
    );
  });

  test.each([
    ['two siblings', Person, '52 00 5a 00'],
    ['a base, read as a subclass', Male, '08 01'],
    ['a sibling', Male, '5a 00'],
  ])('a message with %s is refused', (_, type, hex) => {
    expect(thrownBy(() => model.deserialize(type, fromHex(hex))).code).toBe('UNEXPECTED_SUBTYPE');
  });

  test('a later occurrence of a member can name its subtype', () => {
    const { read } = holderOf(model, Person);
    expect(read('0a 02 08 01 0a 04 5a 02 08 02')).toStrictEqual(make(Female, { id: 1, rank: 2 }));
  });

  test('merging a subtype gives a new object with the old values', () => {
    const merged = model.merge(make(Person, { name: 'A' }), fromHex('52 00 08 01'));
    expect(merged).toStrictEqual(make(Male, { id: 1, name: 'A' }));
    expect(model.merge(merged, fromHex('08 02'))).toBe(merged);
  });

  test('an instance of another class is refused', () => {
    for (const value of [new Person(), new Female(), new Address(), 'Fred', []]) {
      expect(thrownBy(() => holderOf(model, Male).write(value))).toMatchObject({
        code: 'INVALID_VALUE',
        path: 'Holder.value',
      });
    }
  });

  test('an unknown subclass is refused, unless its base ignores it', () => {
    class Proxied extends Male {}
    const error = thrownBy(() => model.serialize(new Proxied()));
    expect(error.code).toBe('UNEXPECTED_SUBTYPE');
    expect(error.message).toMatch(/Proxied.*@ProtoInclude/);
    const lenient = createModel();
    lenient.add(Male, true, { ignoreUnknownSubTypes: true });
    expect(toHex(lenient.serialize(new Proxied()))).toBe('52 00');
    expect(holderOf(lenient, Person).write(new Proxied())).toBe('0a 02 52 00');
  });

  test('a subclass that is not included must say what becomes of its base', () => {
    @ProtoContract()
    class Postal extends Address {
      @ProtoMember(3, 'int32') zip = 1;
    }
    const postal = make(Postal, { line1: 'a' });
    expect(() => model.serialize(postal)).toThrow(ModelError);
    expect(() => model.serialize(postal)).toThrow(/Postal.*Address.*baseMembers/);
    model.add(Postal, true, { baseMembers: 'flatten' });
    expect(toHex(model.serialize(postal))).toBe('0a 01 61 18 01');
    model.add(Postal, true, { baseMembers: 'ignore' });
    expect(toHex(model.serialize(postal))).toBe('18 01');
  });

  test('@ProtoIgnore keeps an inherited member out, for that subclass only', () => {
    @ProtoContract()
    class Account {
      @ProtoMember(1, 'string') password = 'a';
    }
    @ProtoSubType(2)
    class Guest extends Account {
      @ProtoIgnore() password = 'b';
    }
    expect(toHex(model.serialize(new Guest()))).toBe('12 00');
    expect(toHex(model.serialize(new Account()))).toBe('0a 01 61');
    expect(model.deserialize(Account, fromHex('12 00 0a 01 61'))).toStrictEqual(new Guest());
  });

  test('a subtype that is declared after first use takes effect, unless the model is frozen', () => {
    @ProtoContract()
    class Plugin {
      @ProtoMember(1, 'int32') id = 0;
    }
    const bytes = fromHex('12 00 08 01');
    const bound = model.for(Plugin);
    const frozen = createModel().prepare(Plugin).freeze();
    expect(bound.deserialize(bytes).constructor).toBe(Plugin);
    @ProtoSubType(2)
    class Late extends Plugin {}
    expect(bound.deserialize(bytes).constructor).toBe(Late);
    expect(frozen.deserialize(Plugin, bytes).constructor).toBe(Plugin);
    expect(() => frozen.serialize(new Late())).toThrow('frozen');
  });

  test('a chain of forty classes', () => {
    const deep = createModel();
    const chain = [class {}];
    for (let depth = 0; depth < 40; depth++) {
      chain.push(class extends chain[depth] {});
      deep
        .add(chain[depth], false)
        .add(1, `level${depth}`, 'int32')
        .addSubType(2, chain[depth + 1]);
    }
    const values = Object.fromEntries(chain.slice(1).map((_, depth) => [`level${depth}`, depth]));
    const leaf = make(chain[40], values);
    expect(deep.deserialize(chain[0], deep.serialize(leaf))).toStrictEqual(leaf);
  });
});
