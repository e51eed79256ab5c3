import { create as createEs, fromBinary, toBinary } from '@bufbuild/protobuf';
import { anyPack, AnySchema, anyUnpack, FieldMaskSchema } from '@bufbuild/protobuf/wkt';
import {
  create,
  packAny,
  ProtoContract,
  ProtoMember,
  surrogate,
  unpackAny,
  type PackedAny,
} from 'protocontract';
import { describeBackEnds } from '../../support/back-ends';
import { fromHex, toHex } from '../../support/bytes';
import { thrownBy } from '../../support/errors';
import { Address, Female, Male, Person } from '../../support/people';

@ProtoContract({ package: 'google.protobuf' })
class Any {
  @ProtoMember(1, 'string') typeUrl = '';
  @ProtoMember(2, 'bytes') value: Uint8Array = new Uint8Array();
}

@ProtoContract({ package: 'google.protobuf', name: 'FieldMask' })
class Mask {
  @ProtoMember(1, ['string']) paths: string[] = [];
}

describeBackEnds('Any', (createModel) => {
  const model = createModel();
  const mask = create(Mask, { paths: ['a', 'b.c'] });

  test('is exchanged with protobuf-es', () => {
    const theirs = anyPack(FieldMaskSchema, createEs(FieldMaskSchema, { paths: mask.paths }));
    const bytes = model.for(Any).serialize(packAny(mask, { model }));
    expect(toHex(bytes)).toBe(toHex(toBinary(AnySchema, theirs)));
    expect(anyUnpack(fromBinary(AnySchema, bytes), FieldMaskSchema)!.paths).toEqual(mask.paths);
    expect(unpackAny(theirs, Mask, { model })).toStrictEqual(mask);
  });

  test('is found among several types, whatever its prefix', () => {
    const any = packAny(mask, { model, prefix: 'example.com/types/' });
    expect(any.typeUrl).toBe('example.com/types/google.protobuf.FieldMask');
    expect(unpackAny(any, [Address, Mask], { model })).toStrictEqual(mask);
  });

  test('of another type, or empty, gives undefined', () => {
    const other = { typeUrl: 'x/other.google.protobuf.FieldMask', value: fromHex('') };
    for (const any of [packAny(new Address()), other, new Any(), undefined]) {
      expect(unpackAny(any, Mask, { model })).toBeUndefined();
    }
  });

  test('names a subtype by the root, whose message its bytes are', () => {
    const any = packAny(create(Female, { rank: 1 }), { model });
    expect(any.typeUrl).toBe('type.googleapis.com/Person');
    expect(unpackAny(any, Person, { model })).toBeInstanceOf(Female);
    expect(unpackAny(any, [Male, Female], { model })).toMatchObject({ rank: 1 });
    expect(unpackAny(any, Male, { model })).toBeUndefined();
  });

  test('takes a plain object or a surrogate, given its type', () => {
    const path = surrogate(Mask, {
      toWire: (text: string) => create(Mask, { paths: text.split(',') }),
      fromWire: ({ paths }) => paths.join(),
    });
    const any = packAny(mask, { model });
    expect(packAny({ paths: ['a', 'b.c'] }, { model, type: Mask })).toEqual(any);
    expect(packAny('a,b.c', { model, type: path })).toEqual(any);
    expect(unpackAny(any, path, { model })).toBe('a,b.c');
  });

  test('refuses what it cannot name or read', () => {
    @ProtoContract({ package: 'google.protobuf' })
    class FieldMask {}
    const any = packAny(mask, { model });
    expect(() => packAny({ paths: [] }, { model })).toThrow('the option type');
    expect(() => unpackAny(any, 'int32' as never, { model })).toThrow('an Any holds a message');
    expect(() => unpackAny(any, [Mask, FieldMask], { model })).toThrow('two of the types');
    for (const wrong of [any.value, { value: any.value }, mask, { type_url: any.typeUrl }]) {
      expect(() => unpackAny(wrong as PackedAny, Mask, { model })).toThrow('an Any with a typeUrl');
    }
    const cut = { ...any, value: any.value.subarray(0, 2) };
    expect(thrownBy(() => unpackAny(cut, Mask, { model })).code).toBe('TRUNCATED');
  });
});
