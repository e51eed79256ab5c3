// Packages, nested types, services and the rarer member types, as buf reads their schemas.
import { fromBinary, toJson } from '@bufbuild/protobuf';
import {
  asName,
  asString,
  defineContract,
  enumOf,
  mapOf,
  RuntimeTypeModel,
  Serializer,
  tupleOf,
  type ContractOptions,
  type MemberOptions,
} from 'protocontract';
import { jsonObject, jsonValue } from 'protocontract/json';
import { getProto } from 'protocontract/schema';
import {
  byteStream,
  clientStreaming,
  defineService,
  duplexStreaming,
  Empty,
  serverStreaming,
  unary,
} from 'protocontract/service';
import { Address, make } from '../support/people';
import { compileWithBuf } from './peers';

type Member = [property: string, type: unknown, options?: MemberOptions];

/** A contract of every model, whose members are numbered from 1. */
function define(options: ContractOptions, ...members: Member[]) {
  class Contract {
    [property: string]: unknown;
  }
  const metaType = defineContract(Contract, options);
  members.forEach(([key, type, more], index) =>
    metaType.add(index + 1, key, type as 'int32', more),
  );
  return Contract;
}

const Step = define({ name: 'Step', isAutoTuple: true }, ['took', 'timespan']);
const Kinds = define(
  { package: 'kinds', name: 'Kinds' },
  ['state', asName({ open: 0, 'in-progress': 1, paid: 2 }, 'State'), { defaultValue: 'paid' }],
  ['states', [asName({ open: 0, 'in-progress': 1, paid: 2 }, 'State')]],
  ['id', asString('sint64'), { defaultValue: '-9007199254740993', jsonName: 'ID' }],
  ['wide', enumOf({ Far: 2n ** 40n + 1n }, 'Wide', 'int64')],
  ['high', enumOf({ Top: 2 ** 31 }, 'High', 'uint32')],
  ['pairs', mapOf('string', tupleOf(['string', 'int32']))],
  ['part', define({ name: 'Part', isGroup: true }, ['size', 'int32'])],
  ['byList', mapOf(['int32'], 'string')],
  ['any', jsonValue],
  ['labels', jsonObject],
  ['old', Step],
  ['modern', Step, { compatibilityLevel: 300 }],
);

const Pet = define({ package: 'pets', name: 'Pet' }, ['age', 'int32']);
class Dog extends Pet {}
defineContract(Dog, { package: 'pets', name: 'Pet.Dog' }).add(2, 'age', 'int32');
defineContract(Pet).addSubType(5, Dog);

const state = (owner: string): Member => [
  `state${owner.at(-1)}`,
  enumOf({ UNKNOWN: 0 }, `${owner}.State`),
];
const Nested = define(
  { package: 'shop.v1', name: 'Job' },
  state('shop.v1.Job'),
  state('shop.v1.Absent'),
  ['inner', define({ package: 'shop.v1', name: 'Job.Job' }, ['outer', () => Nested])],
  ['free', define({ package: 'common', name: 'Money' })],
  ['clash', define({ package: 'other.v2', name: 'Job' })],
  ['imported', define({ package: 'kinds', name: 'Kinds', origin: 'kinds.proto' })],
);

const Orders = defineService('Shop.Orders', {
  address: unary(Address, Address),
  list: serverStreaming(Empty, [Address]),
  store: clientStreaming([Address], Empty, { name: 'StoreAll' }),
  chat: duplexStreaming('string', 'string'),
  download: byteStream('string'),
});

let registry: ReturnType<typeof compileWithBuf>;
beforeAll(() => {
  registry = compileWithBuf({
    'kinds.proto': getProto(Kinds, { syntax: 'edition2023' }),
    'pets.proto': getProto(Dog),
    'nested.proto': getProto(Nested),
    'orders.proto': getProto(Orders),
  });
});

function readByPeer(name: string, value: object) {
  const schema = registry.getMessage(name)!;
  return toJson(schema, fromBinary(schema, Serializer.serialize(value)));
}

test('a peer reads each kind of member', () => {
  const value = make(Kinds, {
    state: 'in-progress',
    states: ['paid'],
    id: '-3',
    wide: 2n ** 40n + 1n,
    high: 2 ** 31,
    pairs: new Map([['k', ['a', 0]]]),
    part: { size: 1 },
    byList: new Map([[[1, 2], 'x']]),
    any: [null, 1],
    labels: { a: true },
    old: { took: 2000 },
    modern: { took: 2000 },
  });
  expect(readByPeer('kinds.Kinds', value)).toEqual({
    state: 'in_progress',
    states: ['paid'],
    ID: '-3',
    wide: '1099511627777',
    high: 2 ** 31,
    pairs: { k: { item1: 'a', item2: 0 } },
    part: { size: 1 },
    byList: [{ key: [1, 2], value: 'x' }],
    any: [null, 1],
    labels: { a: true },
    old: { took: { value: '2', scale: 'SECONDS' } },
    modern: { took: '2s' },
  });
});

test('defaults that are text here are not in the schema, and a wide enum lists its values', () => {
  const { field } = registry.getMessage('kinds.Kinds')!;
  expect([field.state, field.id].map(({ proto }) => proto.defaultValue)).toEqual([
    'paid',
    '-9007199254740993',
  ]);
  expect(getProto(Kinds, { syntax: 'edition2023' })).toContain('; // Far = 1099511627777\n');
});

test('a member that a subclass annotates again is a field of both', () => {
  expect(readByPeer('pets.Pet', make(Dog, { age: 3 }))).toEqual({ age: 3, asDog: { age: 3 } });
});

test('nested types stay nested, and those of other packages are copied or imported', () => {
  const { fields } = registry.getMessage('shop.v1.Job')!;
  expect(fields.map((field) => (field.message ?? field.enum)!.typeName)).toEqual([
    'shop.v1.Job.State',
    'shop.v1.Absent.State',
    'shop.v1.Job.Job',
    'shop.v1.Money',
    'shop.v1.other_v2.Job',
    'kinds.Kinds',
  ]);
  expect(registry.getMessage('shop.v1.Job.Job')!.field.outer.message!.typeName).toBe('shop.v1.Job');
});

test('a service has its methods, and a message for each type', () => {
  const { methods } = registry.getService('Shop.Orders')!;
  expect(
    methods.map(
      (each) => `${each.name} ${each.methodKind} ${each.input.typeName} ${each.output.typeName}`,
    ),
  ).toEqual([
    'Address unary Shop.Address Shop.Address',
    'List server_streaming google.protobuf.Empty Shop.ListOfAddressRoot',
    'StoreAll client_streaming Shop.ListOfAddressRoot google.protobuf.Empty',
    'Chat bidi_streaming Shop.StringRoot Shop.StringRoot',
    'Download server_streaming Shop.StringRoot google.protobuf.BytesValue',
  ]);
});

test("a service's own model describes its messages", () => {
  class Plain {
    id = 0;
  }
  const model = RuntimeTypeModel.create();
  model.add(Plain).add(7, 'id', 'int32');
  const service = defineService('Plains', { get: unary(Plain, Plain) }, { model });
  expect(getProto(service)).toContain('int32 id = 7;');
});

test.each<[string, () => unknown, RegExp]>([
  ['another package for a service', () => getProto(Orders, { package: 'x' }), /part of its path/],
  [
    'services of two packages',
    () => getProto([Orders, defineService('B', {})]),
    /part of its path/,
  ],
  ['a service name that is no identifier', () => getProto(defineService('a-b', {})), /got "a-b"/],
  [
    'a model that has no plans',
    () =>
      getProto(defineService('A', {}, { model: { for: (type) => Serializer.for(type) as never } })),
    /precompiled.*model option/,
  ],
  [
    "a type of the user's package bcl that protobuf-net has too",
    () => getProto(define({ package: 'bcl', name: 'Guid' }, ['at', 'datetime'])),
    /the imported type bcl\.Guid: the name Guid is taken/,
  ],
])('refuses %s', (_, run, message) => {
  expect(run).toThrow(message);
});
