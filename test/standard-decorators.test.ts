import {
  ProtoAfterDeserialization,
  ProtoBeforeSerialization,
  ProtoContract,
  ProtoMember,
} from 'protocontract';
import { describeBackEnds } from './support/back-ends';
import { fromHex, toHex } from './support/bytes';
import { thrownBy } from './support/errors';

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

  test('an object that the constructor did not make lacks the private names', () => {
    @ProtoContract({ skipConstructor: true })
    class Field {
      @ProtoMember(1, 'int32') #secret = 1;
      reveal = () => this.#secret;
    }
    @ProtoContract()
    class Method {
      @ProtoBeforeSerialization() #check() {}
      check = () => this.#check();
    }
    const model = createModel();
    const lacks = (name: string, key: string) => ({
      name,
      code: 'INVALID_VALUE',
      message: expect.stringContaining(`expected an object with ${key}`),
    });
    expect([
      thrownBy(() => model.for(Field).serialize({})),
      thrownBy(() => model.deserialize(Field, fromHex('08 02'))),
      thrownBy(() => model.for(Field).merge({} as Field, fromHex('08 02'))),
      thrownBy(() => model.for(Method).serialize({})),
    ]).toMatchObject([
      lacks('SerializeError', '#secret'),
      lacks('DeserializeError', '#secret'),
      lacks('DeserializeError', '#secret'),
      lacks('SerializeError', '#check'),
    ]);
  });
});
