import { isPlainObject } from '../errors/describe.js';
import type { MessageSerializer } from './model.js';

/** One message as it was when its call was made. */
class TakenMessage {
  readonly bytes: Uint8Array | undefined;
  /** Why there are no bytes. The call does not fail yet, since an interceptor may mend the message. */
  readonly error: unknown;
  /** The message's own properties, among which may be some that are no members. */
  private readonly properties: Record<string, unknown> | undefined;

  constructor(
    private readonly original: unknown,
    private readonly serializer: MessageSerializer,
  ) {
    try {
      if (isObject(original) && !(Symbol.iterator in original)) this.properties = { ...original };
      this.bytes = serializer.serialize(original);
    } catch (error) {
      this.error = error;
    }
  }

  /** What the caller may have changed since is read back from the bytes, as far as they can be read. */
  copy(): unknown {
    const { original, properties } = this;
    const read = unlessItThrows(() => this.bytes && this.serializer.deserialize(this.bytes));
    if (!properties) return isObject(original) ? (read ?? original) : original;
    const copy = isPlainObject(original) ? properties : read;
    if (!isObject(copy) || !isObject(read)) return copy ?? original;
    for (const [key, value] of Object.entries(properties)) {
      Reflect.set(copy, key, isObject(value) ? (Reflect.get(read, key) ?? value) : value);
    }
    return copy;
  }
}

/**
 * A request, or an array of them, that is serialized as its call is made, since the caller may go on
 * to change it. An interceptor that looks gets a copy, and only what it changes is serialized anew.
 */
export class TakenRequest {
  private readonly messages: unknown[];
  private shown: { value: unknown } | undefined;
  /** For each copy, the message that it stands for, and its own bytes before any change. */
  private copies: Map<unknown, [TakenMessage, Uint8Array | undefined]> | undefined;

  constructor(
    request: unknown,
    private readonly isArray: boolean,
    private readonly serializer: MessageSerializer,
  ) {
    // A promise in an array is awaited in its turn, as in any other source.
    this.messages = (isArray ? (request as unknown[]) : [request]).map((message) =>
      isArray && message instanceof Promise ? message : new TakenMessage(message, serializer),
    );
  }

  /** The request for an interceptor, which is the same each time. */
  readonly show = (): unknown => {
    this.shown ??= { value: this.whole(this.messages.map((message) => this.copyOf(message))) };
    return this.shown.value;
  };

  hasShown(value: unknown): boolean {
    return !!this.shown && this.shown.value === value;
  }

  /** The request to send, whose messages only `serialize` knows. */
  get current(): unknown {
    return this.shown ? this.shown.value : this.whole(this.messages);
  }

  /** The bytes of a message of `current`, or of one that an interceptor has made. */
  serialize(message: unknown): Uint8Array {
    if (message instanceof TakenMessage) {
      if (message.bytes) return message.bytes;
      throw message.error;
    }
    const bytes = this.serializer.serialize(message);
    // Reading fills in defaults, so a copy may have other bytes though nobody has changed it.
    const [taken, before] = this.copies?.get(message) ?? [];
    const isSame = before?.length === bytes.length && before.every((byte, i) => byte === bytes[i]);
    return isSame ? this.serialize(taken) : bytes;
  }

  private whole(messages: unknown[]): unknown {
    return this.isArray ? messages : messages[0];
  }

  private copyOf(message: unknown): unknown {
    if (!(message instanceof TakenMessage)) return message;
    const copy = message.copy();
    const bytes = unlessItThrows(() => this.serializer.serialize(copy));
    (this.copies ??= new Map()).set(copy, [message, bytes]);
    return copy;
  }
}

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

function unlessItThrows<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch {
    return undefined;
  }
}
