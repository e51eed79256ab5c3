import { create, ProtoContract, ProtoInclude, ProtoMember } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';

@ProtoContract()
@ProtoInclude(10, () => Circle)
@ProtoInclude(11, () => Square)
class Figure {
  @ProtoMember(1, 'int32') sides = 0;
  @ProtoMember(2, 'int32', { defaultValue: 5 }) size = 5;
}

@ProtoContract({ alwaysWrite: ['sides', 'size'] })
@ProtoInclude(10, () => Dot)
class Circle extends Figure {}

@ProtoContract()
class Dot extends Circle {}

@ProtoContract()
class Square extends Figure {}

describeBackEnds('alwaysWrite', (createModel) => {
  test.each([
    [Circle, '5200 0800 1005'],
    [Figure, ''],
    [Square, '5a00'],
    [Dot, '5202 5200'],
  ])('holds for exactly its class: %p', (type, hex) => {
    const model = createModel();
    const value = create(type, {}, { model });
    expect(toHex(model.serialize(value))).toBe(toHex(fromHex(hex)));
    expect(model.deserialize(Figure, fromHex(hex))).toStrictEqual(value);
  });

  test('refuses a name that is no member', () => {
    @ProtoContract({ alwaysWrite: ['side'] })
    class Wrong {
      @ProtoMember(1, 'int32') sides = 0;
    }
    expect(() => createModel().serialize(new Wrong())).toThrow('alwaysWrite names side,');
  });
});
