import Keyv from 'keyv';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Serializer } from 'protocontract';
import { TypedCache } from '../../examples/typed-cache';

const linesOf = (example: string) =>
  execFileSync(process.execPath, ['--import', 'tsx', `examples/${example}.ts`], {
    cwd: join(__dirname, '../..'),
    env: { ...process.env, FORCE_COLOR: '0', no_grpc_proxy: '127.0.0.1' },
    encoding: 'utf8',
    timeout: 50_000,
  })
    .trimEnd()
    .split('\n');

test('the gRPC example', () => {
  expect(linesOf('grpc')).toEqual([
    'uploaded: 3',
    'latest in Oslo: 1',
    'Oslo: -3.5',
    'Oslo: 1',
    'frost in Oslo',
    '5 NOT_FOUND: no reading for Lima',
  ]);
});

test('the HTTP example', () => {
  expect(linesOf('http')).toEqual([`201: order ${2n ** 60n + 1n}, of 3 items`, '400: TRUNCATED']);
});

test('the cache example', () => {
  const user = `user ${2n ** 60n}, since 2020`;
  expect(linesOf('cache')).toEqual([
    `miss: ${user}; queries: 1`,
    `hit: ${user}; queries: 1`,
    `invalidated: ${user}; queries: 2`,
    `expired: ${user}; queries: 3`,
  ]);
});

describe('the typed cache', () => {
  let store: Keyv;
  let cache: TypedCache<number>;

  beforeEach(() => {
    store = new Keyv();
    cache = new TypedCache(store, Serializer.for('int32'));
  });

  test('shares one fetch between callers', async () => {
    const fetch = jest.fn(async () => 0);
    const get = () => cache.getOrFetch('k', fetch);
    expect([...(await Promise.all([get(), get()])), await get()]).toEqual([0, 0, 0]);
    expect(fetch).toHaveBeenCalledTimes(1);
  });

  test('does not keep a failure', async () => {
    await expect(cache.getOrFetch('k', () => Promise.reject('down'))).rejects.toBe('down');
    expect(await cache.getOrFetch('k', async () => 1)).toBe(1);
  });

  test('does not store a fetch that was overtaken', async () => {
    const slow = (meanwhile: () => Promise<void>) => () =>
      Promise.resolve()
        .then(meanwhile)
        .then(() => 1);
    await cache.getOrFetch(
      'a',
      slow(() => cache.invalidate('a')),
    );
    await cache.getOrFetch(
      'b',
      slow(() => cache.set('b', 2)),
    );
    expect([await cache.get('a'), await cache.get('b')]).toEqual([undefined, 2]);
  });

  test('takes unreadable bytes for a miss', async () => {
    await store.set('k', Buffer.of(0x08).toString('base64'));
    expect(await cache.getOrFetch('k', async () => 1)).toBe(1);
  });
});
