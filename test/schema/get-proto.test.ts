import { create } from '@bufbuild/protobuf';
import { buildSync } from 'esbuild';
import {
  DataFormat,
  enumOf,
  mapOf,
  ModelError,
  objectOf,
  recordOf,
  RuntimeTypeModel,
  type ContractOptions,
  type MemberOptions,
} from 'protocontract';
import { getProto, type SchemaOptions } from 'protocontract/schema';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { thrownBy } from '../support/errors';
import { Address, Female, Person } from '../support/people';
import { compileWithBuf } from './peers';

type Member = [property: string, type: unknown, options?: MemberOptions];

const model = RuntimeTypeModel.create();

/** A contract whose members are numbered from 1. */
function contract(name: string, members: Member[], options?: ContractOptions) {
  class Contract {
    [property: string]: unknown;
  }
  const metaType = model.add(Contract, false, { name, ...options });
  members.forEach(([key, type, more], index) =>
    metaType.add(index + 1, key, type as 'int32', more),
  );
  return Contract;
}

const schemaOf = (members: Member[], options?: SchemaOptions) =>
  getProto(contract('Holder', members), { model, ...options });

test('a hierarchy is written from its root, whichever class is asked for', () => {
  const expected = `syntax = "proto3";

package shop.v1;

option csharp_namespace = "Shop";

message Person {
  int32 id = 1;
  optional string name = 2;
  Address address = 3;
  oneof subtype {
    Male Male = 10;
    Female Female = 11;
  }
}

message Address {
  optional string line1 = 1;
  optional string line2 = 2;
}

message Male {}

message Female {
  int32 rank = 1;
}
`;
  const options = { package: 'shop.v1', fileOptions: { csharp_namespace: 'Shop' } };
  expect(getProto(Person, options)).toBe(expected);
  expect(getProto([Female, Address, Person], options)).toBe(expected);
});

describe('what buf makes of it', () => {
  const Color = { Red: 1, None: 0, Crimson: 1 };
  const Size = { None: 0, Large: 2 };
  const TEXT = 'a"\\\n\0é😀';
  const defaults: Member[] = [
    ['text', 'string', { defaultValue: TEXT }],
    ['data', 'bytes', { defaultValue: Uint8Array.of(0, 49, 255, 92) }],
    ['big', 'uint64', { defaultValue: 2n ** 64n - 1n }],
    ['low', 'double', { defaultValue: -Infinity }],
    ['tiny', 'double', { defaultValue: 1e-300 }],
    ['nan', 'float', { defaultValue: NaN }],
    ['flag', 'bool', { defaultValue: true }],
    ['color', enumOf(Color, 'Color'), { defaultValue: 1 }],
    ['day', 'dateonly', { defaultValue: '0001-01-03' }],
    ['price', 'decimal', { defaultValue: '1.50', compatibilityLevel: 300 }],
    ['noZero', enumOf({ One: 1 }, 'Count')],
  ];
  class Guarded {
    count = 0;
    shouldSerializeCount() {
      return true;
    }
  }
  model.add(Guarded).add(1, 'count', 'int32');
  const presence: Member[] = [
    ['count', 'int32'],
    ['maybe', 'int32', { nullable: true }],
    ['text', 'string'],
    ['plainText', 'string', { defaultValue: '' }],
    ['always', 'int32', { isRequired: true }],
  ];
  const reserved = [9, [7, 12], [10, 11], 0, [1000, 2 ** 31], 'old', 'old', 'no name'] as const;
  const files: Record<string, string> = {};
  const add = (name: string, types, options?: SchemaOptions) =>
    (files[`${name}.proto`] = getProto(types, { model, package: name, ...options }));
  for (const syntax of ['proto3', 'proto2', 'edition2023'] as const) {
    add(syntax, [contract('Presence', presence, { reserved }), Guarded], { syntax });
    if (syntax !== 'proto3') add(`${syntax}_defaults`, contract('Defaults', defaults), { syntax });
  }
  add('enums', [enumOf(Color, 'Color'), enumOf(Size, 'Size')], { includeEnumNamePrefix: true });
  add('roots', [[Address], mapOf('int32', 'guid'), 'string', 'object', objectOf({ 4: 'bool' })]);
  add(
    'hidden',
    contract('Holder', [
      ['tags', recordOf('int32')],
      ['entry', contract('TagsEntry', [['id', 'int32']])],
      ['text', contract('string', [])],
      ['$renamed', 'int32', { name: 'renamed' }],
    ]),
  );
  add('options', [], {
    fileOptions: {
      php_namespace: 'Shop\\Wire',
      java_package: 'com.example',
      java_multiple_files: true,
      optimize_for: 'CODE_SIZE',
      go_package: undefined,
    },
  });
  let registry: ReturnType<typeof compileWithBuf>;
  beforeAll(() => {
    registry = compileWithBuf(files);
  });
  const fieldsOf = (name: string) => registry.getMessage(name)!.field;

  test.each(['proto2', 'edition2023'])('defaults in %s', (syntax) => {
    const empty = create(registry.getMessage(`${syntax}_defaults.Defaults`)!);
    expect(Object.fromEntries(defaults.map(([name]) => [name, empty[name]]))).toEqual({
      text: TEXT,
      data: Uint8Array.of(0, 49, 255, 92),
      big: 2n ** 64n - 1n,
      low: -Infinity,
      tiny: 1e-300,
      nan: NaN,
      flag: true,
      color: 1,
      day: 2,
      price: '1.50',
      noZero: 0,
    });
  });

  const [EXPLICIT, IMPLICIT, REQUIRED] = [1, 2, 3];
  test.each([
    ['proto3', [IMPLICIT, EXPLICIT, EXPLICIT, IMPLICIT, EXPLICIT]],
    ['proto2', [EXPLICIT, EXPLICIT, EXPLICIT, EXPLICIT, REQUIRED]],
    ['edition2023', [IMPLICIT, EXPLICIT, EXPLICIT, IMPLICIT, REQUIRED]],
  ])('presence and reservations in %s', (syntax, expected) => {
    const { fields, proto } = registry.getMessage(`${syntax}.Presence`)!;
    expect(fields.map((field) => field.presence)).toEqual(expected);
    expect(fieldsOf(`${syntax}.Guarded`).count.presence).toBe(EXPLICIT);
    expect(proto.reservedName).toEqual(['old']);
    expect(proto.reservedRange).toMatchObject([
      { start: 7, end: 13 },
      { start: 1000, end: 2 ** 29 },
    ]);
  });

  test('enums start at zero, and keep their aliases', () => {
    const values = registry.getEnum('enums.Color')!.values;
    expect(values.map(({ name, number }) => `${name} ${number}`)).toEqual([
      'Color_None 0',
      'Color_Red 1',
      'Color_Crimson 1',
    ]);
  });

  test('a root that is no message is field 1 of one', () => {
    expect(fieldsOf('roots.ListOfAddressRoot').items).toMatchObject({
      number: 1,
      fieldKind: 'list',
    });
    expect(fieldsOf('roots.MapOfInt32ToGuidRoot').items.fieldKind).toBe('map');
    expect(fieldsOf('roots.StringRoot').value.number).toBe(1);
    expect(fieldsOf('roots.BoxedValue').asDouble.number).toBe(4);
    expect(fieldsOf('roots.BoxedRoot').asBool.number).toBe(4);
  });

  test('neither a nested type nor a keyword hides a contract', () => {
    const fields = fieldsOf('hidden.Holder');
    expect(fields.entry.message?.typeName).toBe('hidden.TagsEntry');
    expect(fields.text.message?.typeName).toBe('hidden.string');
    expect(fields.renamed.number).toBe(4);
  });

  test('file options', () => {
    expect(registry.getFile('options.proto')!.proto.options).toMatchObject({
      phpNamespace: 'Shop\\Wire',
      javaPackage: 'com.example',
      javaMultipleFiles: true,
      optimizeFor: 2,
    });
  });
});

test('an enum without a name takes one from another use, or else from its member', () => {
  const Color = { Red: 0 };
  const text = schemaOf([
    ['first', enumOf(Color)],
    ['second', [enumOf(Color, 'Color')]],
    ['size', enumOf({ Small: 0 })],
  ]);
  expect(text).toContain('  Color first = 1;');
  expect(text).toContain('  HolderSize size = 3;');
});

test('comments say what a scalar or an absent message stands for', () => {
  const text = schemaOf([
    ['day', 'dateonly'],
    ['at', 'datetime', { dataFormat: DataFormat.FixedSize }],
    ['price', 'decimal', { defaultValue: '1.5' }],
    ['count', 'int32'],
  ]);
  expect(text).toContain(`
  optional int32 day = 1; // days since 0001-01-01
  optional sfixed64 at = 2; // ticks of 100 ns since 1970-01-01
  .bcl.Decimal price = 3; // absent means "1.5"
  int32 count = 4;
`);
});

describe('errors', () => {
  const group = { dataFormat: DataFormat.Group };
  const Tree = contract('Tree', [['child', () => Tree, group]]);
  const none = (name: string) => enumOf({ None: 0 }, name);
  const proto2 = { syntax: 'proto2' } as const;
  // prettier-ignore
  const cases: [string, Member[], RegExp, SchemaOptions?][] = [
    ['a group in proto3', [['a', Address, group]], /Holder\.a: proto3 has no groups.*edition2023/],
    ['a default in proto3', [['a', 'int32', { defaultValue: 5 }]], /Holder\.a: proto3 has no defaults, so 5/],
    ['a recursive group in proto2', [['a', Tree]], /Tree\.child: a proto2 group cannot contain itself/, proto2],
    ['a date as a group in proto2', [['a', 'datetime', group]], /Holder\.a: .*\.bcl\.DateTime.*edition2023/, proto2],
    ['an undeclared enum default', [['a', none('A'), { defaultValue: 3 }]], /Holder\.a: .*3 is not in the enum/, proto2],
    ['a bad member name', [['größe', 'int32']], /Holder\.größe: expected a name.*name option/],
    ['a bad class name', [['a', contract('A$', [])]], /got "A\$".*contract's name option/],
    ['two classes of one name', [['a', contract('Address', [])], ['b', Address]], /the name Address is taken by the class Contract/],
    ['an enum named as a class', [['a', none('Holder')]], /the enum Holder: the name Holder is taken/],
    ['two enums of one name', [['a', none('A')], ['b', none('A')]], /the enum A: the name A is taken/],
    ['one value in two enums', [['a', none('A')], ['b', none('B')]], /B\.None: .*A\.None.*includeEnumNamePrefix/],
    ['values that differ in case', [['a', enumOf({ ON: 0, On: 1 }, 'A')]], /A\.On: protoc cannot tell it from ON/],
    ['a keyword as a value', [['a', enumOf({ option: 0 }, 'A')]], /option is a keyword/],
    ['two members of one name', [['a', 'int32'], ['b', 'int32', { name: 'a' }]], /Holder\.b: the name a is taken by Holder\.a/],
    ['one JSON name', [['a_b', 'int32'], ['aB', 'int32']], /Holder\.aB: .*same JSON name as Holder\.a_b/],
    ['a oneof named as a member', [['a', 'int32', { oneof: 'a' }]], /the oneof of Holder\.a: the name a is taken/],
    ['a member named as a map entry', [['a', recordOf('int32')], ['AEntry', 'int32']], /the name AEntry is taken/],
    ['a class named as an import', [['a', contract('bcl', [['at', 'datetime']])]], /package bcl.*package option/],
    ['an unknown syntax', [], /expected syntax to be one of "proto3"/, { syntax: 'proto4' as never }],
    ['a bad package', [], /expected package to be/, { package: 'my-shop' }],
    ['a misspelt option', [], /there is no option "pkg"/, { pkg: 'a' } as never],
    ['a misspelt file option', [], /there is no option "javaPackage"/, { fileOptions: { javaPackage: 'a' } as never }],
  ];
  for (const [title, members, message, options] of cases) {
    test(title, () => {
      const error = thrownBy(() => schemaOf(members, options));
      expect(error).toBeInstanceOf(ModelError);
      expect(error.message).toMatch(message);
    });
  }

  test("a member's oneof cannot share the name subtype", () => {
    const Base = contract('Base', [['a', 'int32', { oneof: 'subtype' }]]);
    model.add(Base).addSubType(2, class Derived extends Base {});
    expect(() => getProto(Base, { model })).toThrow(/the name subtype is taken/);
  });

  test('a class that is no contract', () => {
    expect(thrownBy(() => getProto(class Plain {})).code).toBe('NOT_A_CONTRACT');
  });
});

test('the entry point runs with neither Node nor eval', () => {
  const { outputFiles } = buildSync({
    entryPoints: [join(__dirname, '../../src/schema/index.ts')],
    bundle: true,
    write: false,
    platform: 'browser',
    target: 'es2022',
    globalName: 'schema',
  });
  const use = `[schema.getProto('sint32'), schema.explain('string', Uint8Array.of(10, 1, 65)).fields[0].value]`;
  const [proto, value] = runInNewContext(
    `${outputFiles[0].text}; ${use}`,
    { TextDecoder, TextEncoder },
    { contextCodeGeneration: { strings: false } },
  );
  expect(proto).toContain('sint32 value = 1;');
  expect(value).toBe('A');
});
