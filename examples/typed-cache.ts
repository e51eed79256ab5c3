import type Keyv from 'keyv';
import { DeserializeError, type TypeSerializer, type Writable } from 'protocontract';

/** Values of one type in a Keyv store. Each read gives a fresh instance of the right class. */
export class TypedCache<T> {
  private readonly fetching = new Map<string, Promise<Buffer>>();

  /** @param ttl How long a value lives, in milliseconds. */
  constructor(
    private readonly store: Keyv,
    private readonly serializer: TypeSerializer<T>,
    private readonly ttl?: number,
  ) {}

  async get(key: string): Promise<T | undefined> {
    // Text survives every Keyv adapter.
    const text = await this.store.get<string>(key);
    if (text === undefined) return undefined;
    try {
      return this.serializer.deserialize(Buffer.from(text, 'base64'));
    } catch (error) {
      // What an incompatible release left behind is a miss.
      if (error instanceof DeserializeError) return undefined;
      throw error;
    }
  }

  async set(key: string, value: Writable<T>): Promise<void> {
    this.fetching.delete(key);
    await this.store.set(key, this.serializer.serialize(value).toString('base64'), this.ttl);
  }

  /** The cached value, or else the fetched one. Callers who miss together share one fetch. */
  async getOrFetch(key: string, fetch: () => Promise<Writable<T>>): Promise<T> {
    const cached = await this.get(key);
    if (cached !== undefined) return cached;
    return this.serializer.deserialize(await (this.fetching.get(key) ?? this.fill(key, fetch)));
  }

  async invalidate(key: string): Promise<void> {
    this.fetching.delete(key);
    await this.store.delete(key);
  }

  private async fill(key: string, fetch: () => Promise<Writable<T>>): Promise<Buffer> {
    const pending = fetch().then(this.serializer.serialize);
    this.fetching.set(key, pending);
    // A fetch that was overtaken by set() or invalidate() may be stale, and is not stored.
    const isCurrent = () => this.fetching.get(key) === pending;
    try {
      const bytes = await pending;
      if (isCurrent()) await this.store.set(key, bytes.toString('base64'), this.ttl);
      return bytes;
    } finally {
      if (isCurrent()) this.fetching.delete(key);
    }
  }
}
