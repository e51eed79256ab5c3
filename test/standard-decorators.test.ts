import { ProtoAfterDeserialization, ProtoContract, ProtoMember } from 'protocontract';
import { describeBackEnds } from './support/back-ends';
import { fromHex, toHex } from './support/bytes';

describeBackEnds('what only standard decorators reach', (createModel) => {
  test('private names and auto-accessors', () => {
    @ProtoContract()
    class Secretive {
      @ProtoMember(1, 'int32') #secret = 1;
      @ProtoMember(2, 'string') accessor name = 'a';
      revealed = 0;
      @ProtoAfterDeserialization() #reveal() {
        this.revealed = this.#secret;
      }
      revealAgain = () => this.#reveal();
    }
    const model = createModel();
    expect(toHex(model.serialize(new Secretive()))).toBe('08 01 12 01 61');
    const read = model.deserialize(Secretive, fromHex('08 02 12 01 62'));
    expect([read.revealed, read.name]).toEqual([2, 'b']);
  });
});
