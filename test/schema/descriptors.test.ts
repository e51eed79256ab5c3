// Descriptors against those that buf compiles from getProto's text.
import { fromBinary, toJson } from '@bufbuild/protobuf';
import * as wkt from '@bufbuild/protobuf/wkt';
import { enumOf, RuntimeTypeModel } from 'protocontract';
import { packageDefinitionOf } from 'protocontract/grpc';
import { defineJsonNames, jsonValue } from 'protocontract/json';
import { getProto } from 'protocontract/schema';
import {
  byteStream,
  defineService,
  duplexStreaming,
  Empty,
  unary,
  type Service,
} from 'protocontract/service';
import { holderOf } from '../support/holder';
import { compileWithBuf } from './peers';
import { SHAPES, type Shape } from './shapes';

const model = RuntimeTypeModel.create();
const { FileDescriptorProtoSchema } = wkt;

function filesOf(...services: Service[]) {
  const { fileDescriptorProtos } = Object.values(
    Object.values(packageDefinitionOf(...services))[0],
  )[0].requestType;
  return fileDescriptorProtos.map((bytes) => fromBinary(FileDescriptorProtoSchema, bytes));
}

/** Without what a compiler is free in: the order of types, comments, and options for other languages. */
function essenceOf(file: wkt.FileDescriptorProto): unknown {
  const json = toJson(FileDescriptorProtoSchema, {
    ...file,
    options: undefined,
    sourceCodeInfo: undefined,
    syntax: file.syntax || 'proto2',
  });
  return JSON.parse(JSON.stringify(json), (key, value) => {
    if (key === 'options' && Object.keys(value).length === 0) return undefined;
    return /^(message|nested|enum)Type$/.test(key) && Array.isArray(value)
      ? value.sort((a, b) => (a.name < b.name ? -1 : 1))
      : value;
  });
}

const defaults = [
  ['string', 'a "é"\n'],
  ['bytes', Uint8Array.of(0, 34, 200)],
  ['double', -Infinity],
  ['int64', -5n],
  ['bool', true],
  [enumOf({ Low: 1, High: 2 }, 'Level'), 2],
].map(([type, defaultValue]) => ({ type, options: { defaultValue }, beyondProto3: true }) as Shape);

const SUITS: Record<string, (shape: Shape) => boolean> = {
  proto3: ({ beyondProto3 }) => !beyondProto3,
  proto2: ({ editionsOnly }) => !editionsOnly,
  edition2023: () => true,
};

const services = Object.entries(SUITS).map(([syntax, suits]) => {
  const methods = [...SHAPES, ...defaults].filter(suits).map(({ type, options }, index) => {
    const reserved = [[5, 9], 'old', [100, 536870911]] as const;
    const { Holder } = holderOf(model, type, options, { name: `Shape${index}`, reserved });
    return [`m${index}`, unary(Holder, Empty)];
  });
  const others = { chat: duplexStreaming('string', [jsonValue]), load: byteStream(Empty) };
  return defineService(
    `${syntax}.Shapes`,
    { ...Object.fromEntries(methods), ...others },
    { model },
  );
});

let compiled: ReturnType<typeof compileWithBuf>;

beforeAll(() => {
  const texts = services.map((service) => {
    const [syntax] = service.name.split('.');
    return [`${syntax}.proto`, getProto(service, { syntax: syntax as 'proto3' })];
  });
  compiled = compileWithBuf(Object.fromEntries(texts));
});

test.each(services)(
  '$name takes the first syntax that can say it, as buf compiles it',
  (service) => {
    const [file] = filesOf(service);
    const name = `${file.package}.proto`;
    expect(essenceOf({ ...file, name })).toEqual(essenceOf(compiled.getFile(name)!.proto));
  },
);

test('the imported files come along, as their owners define them', () => {
  const [file, ...imported] = filesOf(services[0]);
  expect(imported.map(({ name }) => name).sort()).toEqual(file.dependency);
  expect(file.dependency).toHaveLength(6);
  for (const each of imported) {
    expect(essenceOf(each)).toEqual(essenceOf(compiled.getFile(each.name)!.proto));
  }
});

test('a file that is an origin has what each service takes from it', () => {
  const inCommon = (name: string) =>
    holderOf(model, 'guid', {}, { name, package: 'common', origin: 'common.proto' }).Holder;
  const [Money, Place] = [inCommon('Money'), inCommon('Place')];
  const files = filesOf(
    defineService('a.One', { get: unary(Money, Money) }, { model }),
    defineService('b.Two', { get: unary(Place, Place) }, { model }),
  );
  expect(files.map(({ name }) => name).sort()).toEqual([
    'a/One.proto',
    'b/Two.proto',
    'common.proto',
    'protobuf-net/bcl.proto',
  ]);
  const common = files.find(({ name }) => name === 'common.proto')!;
  expect([common.package, ...common.messageType.map(({ name }) => name)]).toEqual([
    'common',
    'Money',
    'Place',
  ]);
});

test('classes and enums that share a name with each other or with a service are numbered', () => {
  const [A, B] = [{ On: 0 }, { Off: 0 }].map(
    (values) => holderOf(model, enumOf(values, 'State'), {}, { name: 'Item' }).Holder,
  );
  const [file] = filesOf(defineService('a.Item', { get: unary(A, B) }, { model }));
  expect(file.messageType.map(({ name, field }) => [name, field[0].typeName])).toEqual([
    ['Item2', '.a.State'],
    ['Item3', '.a.State2'],
  ]);
});

test('a method has the descriptors of its messages', () => {
  const { Chat } = packageDefinitionOf(services[0])['proto3.Shapes'];
  expect(Chat.requestType.type).toMatchObject({
    name: 'StringRoot',
    field: [{ type: 'TYPE_STRING' }],
  });
});

test('a service that no schema can describe is refused only when its schema is asked for', () => {
  const precompiled = { for: () => model.for('string') };
  const definition = packageDefinitionOf(
    defineService('a.B', { get: unary('string', 'string') }, { model: precompiled }),
  );
  expect(Object.keys(definition['a.B'])).toEqual(['Get']);
  expect(() => definition['a.B'].fileDescriptorProtos).toThrow(/a\.B: its model is precompiled/);
});

describe('the JSON names of an enum', () => {
  const Size = { small: 1, ExtraLarge: 2 };
  defineJsonNames(Size, { ExtraLarge: 'x-"large"' });
  const { Holder } = holderOf(
    model,
    enumOf(Size, 'Shirt.Size'),
    { name: 'theSize' },
    { name: 'Shirt', reserved: ['old'] },
  );

  test('are written in edition 2026, which buf compiles', () => {
    const fileOptions = { java_multiple_files: true, cc_enable_arenas: true };
    const text = getProto([Holder, 'datetime'], {
      model,
      package: 'shop',
      includeEnumNamePrefix: true,
      fileOptions,
    });
    expect(text).toContain('edition = "2026";');
    const value = compileWithBuf({ 'shop.proto': text }).getEnum('shop.Shirt.Size')!.values.at(-1)!;
    expect(value.name).toBe('Size_ExtraLarge');
    expect(Buffer.from(value.proto.options!.$unknown![0].data).toString()).toContain('x-"large"');
  });

  test('are comments in a syntax that cannot say them', () => {
    expect(getProto(Holder, { model, syntax: 'proto3' })).toContain(
      'ExtraLarge = 2; // "x-\\"large\\"" in JSON',
    );
  });
});
