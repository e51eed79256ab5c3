import { DeserializeError, mapOf, objectOf, ProtoContract, surrogate } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { toHex } from '../support/bytes';
import { thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';
import { Address, make } from '../support/people';

const url = surrogate('string', {
  toWire: (value: URL) => value.href,
  fromWire: (text) => new URL(text),
});

@ProtoContract({
  surrogate: surrogate('int32', {
    toWire: (id: Id) => id.number,
    fromWire: (number) => new Id(number),
  }),
})
class Id {
  constructor(readonly number: number) {}
}

describeBackEnds('surrogates', (createModel) => {
  test('a member is carried as its wire type, and null skips the conversion', () => {
    const { write, read } = holderOf(createModel(), url);
    expect([new URL('a:b'), null].map(write)).toEqual(['0a 03 61 3a 62', '']);
    expect(read('0a 03 61 3a 62').href).toBe('a:b');
  });

  test('a conversion that throws gets a path and keeps its cause', () => {
    const error = thrownBy(() => holderOf(createModel(), [url]).read('0a 01 61'));
    expect(error).toBeInstanceOf(DeserializeError);
    expect(error).toMatchObject({ path: 'Holder.value[0]', cause: { code: 'ERR_INVALID_URL' } });
  });

  test.each([
    [Id, new Id(0), '08 00', {}],
    // protobuf-net never packs surrogates, and cannot read them packed.
    [[Id], [new Id(1), new Id(2)], '08 01 08 02', { isPacked: true }],
    [mapOf('int32', Id), new Map([[1, new Id(0)]]), '0a 04 08 01 10 00', {}],
    [objectOf({ 3: Id }), new Id(1), '0a 02 18 01', {}],
  ])('a class is carried so wherever it stands: %p', (type, value, hex, options) => {
    const { write, read } = holderOf(createModel(), type, options);
    expect(write(value)).toBe(hex);
    expect(read(hex)).toStrictEqual(value);
  });

  test('a registered class is carried as a message, also at the root', () => {
    class Street {
      constructor(readonly name?: string) {}
    }
    const model = createModel();
    model.add(Street, false, {
      surrogate: surrogate(Address, {
        toWire: (street: Street) => make(Address, { line1: street.name }),
        fromWire: (address) => new Street(address.line1),
      }),
    });
    expect(toHex(model.serialize(new Street('a')))).toBe('0a 01 61');
    expect(model.deepClone(new Street('a'))).toStrictEqual(new Street('a'));
  });
});
