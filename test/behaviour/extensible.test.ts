import { inspect, isDeepStrictEqual } from 'node:util';
import { ProtoContract, ProtoMember, ProtoSubType } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';

@ProtoContract({ extensible: true })
class Old {
  @ProtoMember(1, 'int32') id = 0;
}

@ProtoSubType(2)
class OldDerived extends Old {}

/** Fields 9 down to 5, one of each wire type. */
const UNKNOWN = '48 96 01 41 01 02 03 04 05 06 07 08 3a 01 61 33 08 01 34 2d 01 02 03 04';

describeBackEnds('unknown fields', (createModel) => {
  const model = createModel();

  test('pass through at each level, out of sight', () => {
    const hex = `12 18 ${UNKNOWN} 08 01 ${UNKNOWN}`;
    const value = model.deserialize(Old, fromHex(hex));
    expect(value).toBeInstanceOf(OldDerived);
    expect(Object.getOwnPropertyNames(value)).toEqual(['id']);
    expect(Reflect.ownKeys({ ...value })).toEqual(['id']);
    expect(inspect(value)).toBe('OldDerived { id: 1 }');
    const twin = Object.assign(new OldDerived(), { id: 1 });
    expect(value).toStrictEqual(twin);
    expect(isDeepStrictEqual(value, twin)).toBe(true);
    expect(JSON.stringify(value)).toBe('{"id":1}');
    expect(toHex(model.serialize(model.deepClone(value)))).toBe(hex);
  });

  test('are a copy of the input, and survive a merge that changes the class', () => {
    const input = fromHex(UNKNOWN);
    const value = model.deserialize(Old, input);
    input.fill(0);
    expect(toHex(model.serialize(model.merge(value, fromHex('12 00 50 01'))))).toBe(
      `12 00 ${UNKNOWN} 50 01`,
    );
  });

  test('are dropped by a contract that is not extensible', () => {
    const closed = createModel();
    closed.add(Old, true, { extensible: false });
    expect(toHex(closed.serialize(closed.deserialize(Old, fromHex(`${UNKNOWN} 08 01`))))).toBe(
      '08 01',
    );
  });

  test('include a wrong wire type in the standard dialect only', () => {
    const standard = createModel({ dialect: 'standard' });
    expect(toHex(standard.serialize(standard.deserialize(Old, fromHex('0a 00'))))).toBe('0a 00');
    expect(() => model.deserialize(Old, fromHex('0a 00'))).toThrow('Old.id');
  });
});
