import { copyWith, create, ProtoContract, ProtoMember } from 'protocontract';
import { describeBackEnds } from '../../support/back-ends';
import { toHex } from '../../support/bytes';

@ProtoContract()
class Limits {
  @ProtoMember(1, 'int32', { isRequired: true, startsUnset: true }) max?: number;
  @ProtoMember(2, ['int32'], { isPacked: true, startsUnset: true }) ports?: number[];
  @ProtoMember(3, 'int32', { isRequired: true }) min?: number;
}

describeBackEnds('startsUnset', (createModel) => {
  const model = createModel();
  const options = { model };
  const hexOf = (value: Limits) => toHex(model.serialize(value));

  test('keeps create from filling a member, and lets a zero that is set be written', () => {
    expect(hexOf(create(Limits, {}, options))).toBe('18 00');
    expect(hexOf(create(Limits, { max: 0, ports: [] }, options))).toBe('08 00 12 00 18 00');
  });

  test('lets copyWith unset it again', () => {
    const limits = create(Limits, { max: 1, min: 1 }, options);
    expect(hexOf(copyWith(limits, { max: undefined, min: undefined }, options))).toBe('18 00');
  });

  test('does not change what an absent member reads as', () => {
    expect(model.deserialize(Limits, new Uint8Array())).toEqual({ max: 0, ports: [], min: 0 });
  });
});
