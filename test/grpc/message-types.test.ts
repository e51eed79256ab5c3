import { loadPackageDefinition, Server, status } from '@grpc/grpc-js';
import { mapOf, Serializer, type TypeExpression } from 'protocontract';
import * as grpc from 'protocontract/grpc';
import { defineService, duplexStreaming, serverStreaming, unary } from 'protocontract/service';
import { describeBackEnds } from '../support/back-ends';
import { collect } from '../support/streams';
import { Count, Counter } from './counter';
import { Empty as OwnEmpty } from './ledger';
import { useServers } from './serve';

const serve = useServers();

describeBackEnds('requests and responses', (createModel) => {
  test.each<[string, TypeExpression, unknown[]]>([
    ['strings', 'string', ['a', '', 'b']],
    ['numbers', 'int32', [1, 0, -1]],
    ['bigints', 'int64', [1n, 0n, -1n]],
    ['booleans', 'bool', [true, false, true]],
    ['boxed values', 'object', ['a', null, 0]],
    ['lists', [Count], [[{ value: 1 }, { value: 0 }], [], [{ value: 2 }]]],
    ['maps', mapOf('string', 'int32'), [new Map([['a', 1]]), new Map()]],
  ])('%s, also those that are falsy', async (_, type, values) => {
    const Echo = defineService('Echo', {
      one: unary(type, type),
      many: duplexStreaming(type, type),
    });
    const same = <T>(value: T) => value as never;
    const { client } = await serve(Echo, { one: same, many: same }, { model: createModel() });
    for (const value of values) expect(await client.one(value as never)).toEqual(value);
    expect(await collect(client.many(values as never))).toEqual(values);
  });

  test('Empty can be left out on both sides', async () => {
    const { client } = await serve(Counter, { ping() {} }, { model: createModel() });
    expect(await client.ping()).toBeInstanceOf(grpc.Empty);
  });

  test('so can any contract with no members, and no other', async () => {
    const Own = defineService('Own', {
      empty: unary(OwnEmpty, () => OwnEmpty),
      full: unary(Count, Count),
    });
    const { client } = await serve(
      Own,
      { empty() {}, full: () => undefined as never },
      { model: createModel() },
    );
    expect(await client.empty()).toBeInstanceOf(OwnEmpty);
    await expect(client.full(undefined as never)).rejects.toThrow(
      /Count or a plain object, got undefined/,
    );
    await expect(client.full({})).rejects.toMatchObject({ code: status.INTERNAL });
  });

  test('a byte stream is cut to fit the limit on messages, and counted', async () => {
    const file = Buffer.alloc(5_000_000, 'abcdefg');
    const download = () => [new Uint8Array(0), file];
    const { client } = await serve(Counter, { download }, { model: createModel() });
    const onTrailers = jest.fn();
    const chunks = await collect(client.download({}, { onTrailers }));
    expect(chunks.map((chunk) => chunk.length)).toEqual([2_097_151, 2_097_151, 805_698]);
    expect(Buffer.concat(chunks).equals(file)).toBe(true);
    expect(onTrailers.mock.calls[0][0].get('stream-length')).toEqual(['5000000']);
  });
});

test('a byte stream that is shorter than its trailer says is an error', async () => {
  const Short = defineService(Counter.name, { download: serverStreaming(Count, 'bytes') });
  const { connection } = await serve(Short, {
    download: (_, { trailers }) => (trailers.set('stream-length', '3'), [Buffer.of(1, 2)]),
  });
  await expect(collect(grpc.createClient(Counter, connection).download({}))).rejects.toMatchObject({
    code: status.DATA_LOSS,
    details: 'The stream had 2 bytes, but its stream-length trailer says 3',
  });
});

test("a model of any class can stand in for the service's own", async () => {
  const modelThatAdds = (step: number) => ({
    for: () => ({
      serialize: (count: Count) => Serializer.for(Count).serialize({ value: count.value + step }),
      deserialize: Serializer.for(Count).deserialize,
    }),
  });
  for (const define of [defineService, grpc.defineService]) {
    const service = define('S', { one: unary(Count, Count) }, { model: modelThatAdds(1) });
    const own = await serve(service, { one: (count) => count });
    expect(await own.client.one({ value: 0 })).toEqual({ value: 2 });
    const other = await serve(service, { one: (count) => count }, { model: modelThatAdds(10) });
    expect(await other.client.one({ value: 0 })).toEqual({ value: 20 });
  }
});

test('a package definition knows each method by both of its names', () => {
  const { Demo } = loadPackageDefinition(grpc.packageDefinitionOf(Counter)) as never;
  const { prototype } = Demo['Counter'];
  expect(prototype['One']['path']).toBe('/Demo.Counter/One');
  expect(prototype['one']).toBe(prototype['One']);
});

test.each([
  [() => grpc.packageDefinitionOf(Counter, Counter), /Demo.Counter: another service has the same/],
  [() => grpc.packageDefinitionOf([Counter] as never), /expected the result of defineService/],
  [() => grpc.addService(new Server(), Count as never, {} as never), /the result of defineService/],
  [() => defineService('S', undefined as never), /S: expected an object of methods/],
  [() => defineService('S', { a: unary([undefined as never], Count) }), /S.a: expected a method/],
])('a wrong call is refused: %#', (call, message) => {
  expect(call).toThrow(message);
});
