/** Stands in for the part of ioredis that the recipes use. Redis stores bytes, and so does this. */
export class Redis {
  readonly #values = new Map<string, Buffer>();

  async set(key: string, value: string | Buffer): Promise<'OK'> {
    this.#values.set(key, Buffer.from(value));
    return 'OK';
  }

  async getBuffer(key: string): Promise<Buffer | null> {
    const value = this.#values.get(key);
    return value ? Buffer.from(value) : null;
  }

  async quit(): Promise<'OK'> {
    return 'OK';
  }
}
