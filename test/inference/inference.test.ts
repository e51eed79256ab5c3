import { ProtoContract, ProtoMember } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { toHex } from '../support/bytes';
import { Address, make } from '../support/people';

describeBackEnds('with emitDecoratorMetadata', (createModel) => {
  test('each built-in type is inferred, and an explicit type wins', () => {
    @ProtoContract()
    class Inferred {
      @ProtoMember(1) text: string = 'a';
      @ProtoMember(2) flag: boolean = true;
      @ProtoMember(3) big: bigint = 3n;
      @ProtoMember(4) date: Date = new Date(0);
      @ProtoMember(5) buffer: Buffer = Buffer.of(5);
      @ProtoMember(6) array: Uint8Array = Buffer.of(6);
      @ProtoMember(7) address: Address = make(Address, { line1: '' });
      @ProtoMember(8, { isRequired: true }) number: number = 0;
      @ProtoMember(9, 'int32') explicit: number = 9;
    }
    const model = createModel();
    expect(toHex(model.serialize(new Inferred()))).toBe(
      '0a 01 61 10 01 18 03 22 00 2a 01 05 32 01 06 3a 02 0a 00 41 00 00 00 00 00 00 00 00 48 09',
    );
    expect(model.deepClone(new Inferred())).toStrictEqual(new Inferred());
  });

  test('anything else is an error that shows the decorator to write', () => {
    @ProtoContract()
    class WithList {
      @ProtoMember(1) names: string[] = [];
    }
    @ProtoContract()
    class WithUnion {
      @ProtoMember(2) id: string | number = 0;
    }
    expect(() => createModel().prepare(WithList)).toThrow(
      /WithList\.names.*@ProtoMember\(1, \['string'\]\)/,
    );
    expect(() => createModel().prepare(WithUnion)).toThrow(/WithUnion\.id.*recorded Object/);
  });
});
