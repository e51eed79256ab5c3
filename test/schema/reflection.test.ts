// buf curl lists and calls with no schema but the one that @grpc/reflection serves.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { Server } from '@grpc/grpc-js';
import { ReflectionService } from '@grpc/reflection';
import { enumOf, mapOf, ProtoContract, ProtoInclude, ProtoMember } from 'protocontract';
import { addService, packageDefinitionOf } from 'protocontract/grpc';
import { getProto } from 'protocontract/schema';
import { defineService, serverStreaming, unary } from 'protocontract/service';
import { pathOf } from '../../src/service/service';
import { listen } from '../grpc/loopback';
import * as imported from '../released/1dbb692/importer/erasable/shop-services';
import { Workspace } from '../plugin/workspace';
import { compileWithBuf } from './peers';

// As the importer writes them for C#: enums that share a name, and a default that proto3 lacks.
@ProtoContract()
@ProtoInclude(10, () => RushOrder)
class Order {
  @ProtoMember(1, 'guid') id = '';
  @ProtoMember(2, 'datetime') placed?: Date;
  @ProtoMember(3, mapOf('string', 'decimal')) prices = new Map<string, string>();
  @ProtoMember(4, enumOf({ None: 0, Paid: 1 }, 'State')) state = 0;
  @ProtoMember(5, enumOf({ None: 0, Gift: 1 }, 'Wrapping')) wrapping = 0;
  @ProtoMember(6, 'int32', { defaultValue: 1 }) count = 1;
}

@ProtoContract()
class RushOrder extends Order {
  @ProtoMember(1, 'timespan', { compatibilityLevel: 300 }) within = 0;
}

// The two packages refer to each other, as namespaces may in C#.
@ProtoContract({ package: 'money' })
class Price {
  @ProtoMember(1, 'int32') cents = 0;
  @ProtoMember(2, () => Seller) seller?: object;
}

@ProtoContract({ package: 'people' })
class Seller {
  @ProtoMember(1, 'string') name = '';
  @ProtoMember(2, Price) fee?: Price;
}

@ProtoContract({ package: 'google.protobuf', name: 'Any', origin: 'google/protobuf/any.proto' })
class Any {
  @ProtoMember(1, 'string', { name: 'type_url' }) typeUrl = '';
  @ProtoMember(2, 'bytes') value = new Uint8Array();
}

@ProtoContract({ package: 'Market' })
class Offer {
  @ProtoMember(1, Price) price?: Price;
  @ProtoMember(2, [Any]) extras: Any[] = [];
}

const Offers = defineService('Market.Offers', { echo: unary(Offer, Offer) });
const Orders = defineService('Shop.Orders', { echo: unary(Order, Order) });
const Counts = defineService('Shop.Counts', { upTo: serverStreaming('int32', 'int32') });

const SCHEMAS = {
  'common.proto': `syntax = "proto3"; package common;
    import "google/protobuf/any.proto"; import "google/protobuf/struct.proto";
    import "google/protobuf/timestamp.proto"; import "google/protobuf/field_mask.proto";
    message Notes {
      map<string, int64> counts = 1; google.protobuf.Struct extra = 2; google.protobuf.Timestamp at = 3;
      google.protobuf.FieldMask mask = 4; google.protobuf.Any any = 5; oneof by { string user_name = 6; }
    }`,
  'notes.proto': `syntax = "proto3"; package notes.v1; import "common.proto";
    service Notes { rpc Echo(common.Notes) returns (common.Notes); }`,
};

const workspace = new Workspace();
const server = new Server();
const received: Order[] = [];
let address: string;
let Notes: typeof Orders;

async function curl(path: string, ...args: string[]): Promise<string> {
  const launcher = require.resolve('@bufbuild/buf/bin/buf');
  const command = [
    'curl',
    '--protocol',
    'grpc',
    '--http2-prior-knowledge',
    ...args,
    `http://${address}${path}`,
  ];
  const env = { ...process.env, BUF_CACHE_DIR: workspace.folder, NO_PROXY: '127.0.0.1' };
  return (await promisify(execFile)(process.execPath, [launcher, ...command], { env })).stdout;
}

const call = async (path: string, request: object) =>
  JSON.parse(await curl(path, '-d', JSON.stringify(request)));

beforeAll(async () => {
  const [notes] = workspace.bundle(workspace.generate(workspace.schemas(SCHEMAS)), ['notes']);
  Notes = Object.values<typeof Orders>(notes).find(({ name }) => name === 'notes.v1.Notes')!;
  addService(server, Orders, { echo: (order) => (received.push(order), order) });
  addService(server, Counts, {
    async *upTo(last) {
      for (let count = 1; count <= last; count++) yield count;
    },
  });
  addService(server, Notes, { echo: (request) => request });
  addService(server, Offers, { echo: (request) => request });
  new ReflectionService(
    packageDefinitionOf(Orders, Counts, Notes, Offers, ...Object.values(imported)),
  ).addToServer(server);
  address = await listen(server);
});

afterAll(() => {
  server.forceShutdown();
  workspace.remove();
});

test('it lists the methods, those that the importer wrote too', async () => {
  const paths = Object.values(imported).flatMap((service) =>
    Object.keys(service.methods).map((key) => pathOf(service, key).slice(1)),
  );
  expect(paths).toContain('Shop.Services.Orders/lookup');
  expect((await curl('', '--list-methods')).trim().split('\n').sort()).toEqual(
    [
      'Shop.Counts/UpTo',
      'Shop.Orders/Echo',
      'notes.v1.Notes/Echo',
      'Market.Offers/Echo',
      ...paths,
    ].sort(),
  );
});

test("it calls with a map, a subtype and .NET's types", async () => {
  const request = {
    id: { lo: `${0x6677445500112233n}`, hi: `${0xffeeddccbbaa9988n}` },
    placed: { value: '2' },
    prices: { tea: { lo: '125', signScale: 4 } },
    wrapping: 'Wrapping_Gift',
    count: 0,
    RushOrder: { within: '1.500s' },
  };
  expect(await call('/Shop.Orders/Echo', request)).toEqual(request);
  expect(received).toStrictEqual([
    Object.assign(new RushOrder(), {
      id: '00112233-4455-6677-8899-aabbccddeeff',
      placed: new Date('1970-01-03T00:00:00Z'),
      prices: new Map([['tea', '1.25']]),
      wrapping: 1,
      count: 0,
      within: 1500,
    }),
  ]);
});

test('it reads a stream of values that are no classes', async () => {
  const output = await curl('/Shop.Counts/UpTo', '-d', '{"value": 2}');
  expect(output.replace(/\s/g, '')).toBe('{"value":1}{"value":2}');
});

test("it calls a generated service, with Google's types", async () => {
  const request = {
    counts: { a: '5' },
    extra: { list: [1, null] },
    at: '2024-02-29T12:00:00Z',
    mask: 'userName',
    any: {
      '@type': 'type.googleapis.com/google.protobuf.Timestamp',
      value: '1970-01-02T00:00:00Z',
    },
    userName: '',
  };
  expect(await call('/notes.v1.Notes/Echo', request)).toEqual(request);
});

test('it resolves an Any that holds a type of another package', async () => {
  const request = {
    price: { cents: 1, seller: { name: 'b', fee: { cents: 2 } } },
    extras: [
      { '@type': 'type.googleapis.com/money.Price', cents: 3 },
      { '@type': 'type.googleapis.com/people.Seller', name: 'a', fee: { cents: 4 } },
    ],
  };
  expect(await call('/Market.Offers/Echo', request)).toEqual(request);
  expect(packageDefinitionOf(Offers)['Market.Offers'].Echo.requestType.type).toMatchObject({
    field: [{ typeName: '.money.Price' }, { typeName: '.google.protobuf.Any' }],
  });
});

test('getProto keeps a service apart from a message of its name in another package', () => {
  const service = compileWithBuf({ 'notes.proto': getProto(Notes) }).getService('notes.v1.Notes')!;
  expect(service.method.echo.input.typeName).toBe('notes.v1.common.Notes');
});
