import Keyv from 'keyv';
import { Serializer } from 'protocontract';
import { TypedCache } from '../../examples/typed-cache';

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
