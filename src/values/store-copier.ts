import type { Key } from '../contracts/declarations.js';
import { isBuiltIn, isPlainObject } from '../errors/describe.js';
import type { Properties } from '../plan/access.js';
import { isSameCode } from '../types/source-text.js';
import { asBytes } from '../wire/bytes.js';
import { isKeyed, refill, type Reading } from './original.js';
import { accessorsOf, isBoundToOwner } from './properties.js';

/** What the constructor puts in one place: in the copy, and in a further object. */
type Made = readonly [inCopy: unknown, inAnother: () => unknown];

const partOf = ([inCopy, inAnother]: Made, key: unknown): Made => {
  const at = (owner: unknown): unknown =>
    isBuiltIn(owner, Map) ? owner.get(key) : (owner as Properties | undefined)?.[key as Key];
  return [at(inCopy), () => at(inAnother())];
};

/**
 * Gives a copy stores of its own. A store is an object in a property that the class's accessors
 * use, so each property is watched while they run, and is copied when they read it.
 */
export class StoreCopier {
  /** What each watched property holds. */
  private readonly watched = new Map<Key, unknown>();
  private readonly copies = new Map<unknown, unknown>();
  private another: Properties | undefined;
  private isWriting = false;
  /** Whether a getter has called a function that the constructor makes, such as a signal. */
  private hasSignals = false;

  constructor(
    private readonly source: object,
    private readonly copy: Properties,
    private readonly blank: () => Properties,
    private readonly readings: readonly Reading[],
  ) {}

  /** Sets a property of the copy. False if it needs no watching, and so has not been set. */
  watch(key: Key, original: unknown): boolean {
    const { copy, watched } = this;
    const property = Object.getOwnPropertyDescriptor(copy, key);
    if (Object(original) !== original || property?.get) return false;
    const made: Made = [property?.value, () => (this.another ??= this.blank())[key]];
    let isNew = true;
    const set = (value: unknown): void => {
      watched.set(key, value);
      isNew = false;
    };
    const get = (): unknown => {
      if (watched.get(key) === original && (isNew || this.isWriting)) {
        set(this.copyOf(original, made));
      }
      return watched.get(key);
    };
    if (Reflect.defineProperty(copy, key, { get, set, enumerable: true, configurable: true })) {
      watched.set(key, original);
    } else {
      // A sealed object cannot be watched, so any of its properties may be a store.
      copy[key] = this.copyOf(original, made);
    }
    return true;
  }

  /** Runs setters. They may write to whatever they read, even to a value that was to be shared. */
  writing(run: () => void): void {
    this.isWriting = true;
    run();
    this.isWriting = false;
  }

  /** Makes the watched properties ordinary ones again. */
  finish(): void {
    for (const [key, value] of this.watched) {
      if (key in this.copy) Reflect.defineProperty(this.copy, key, { value, writable: true });
    }
  }

  private copyOf(value: unknown, made: Made): unknown {
    if (Object(value) !== value) return value;
    if (this.copies.has(value)) return this.copies.get(value);
    const holders = this.readings.filter((reading) => reading.value === value);
    if (value === this.source) return holders.length > 0 ? value : this.copy;
    // The value of a member is no store, so what it holds stays shared. But a setter may write into
    // the value that its accessor had, so the copy holds a shallow copy of that until the setter runs.
    const isValue = holders.length > 0;
    const isShared = isValue && (this.isWriting || holders.some((each) => !each.isComputed));
    const target = this.emptyLike(value as object, made, isShared);
    if (target === value || typeof value === 'function') return target;
    if (!isValue) this.copies.set(value, target);
    this.fill(target as object, value as object, (part, key) =>
      isValue ? part : this.copyOf(part, partOf(made, key)),
    );
    return target;
  }

  /** The object to copy into, or the value itself if it is not copied. */
  private emptyLike(value: object, [made, inAnother]: Made, isShared: boolean): unknown {
    const prototype = Object.getPrototypeOf(value);
    if (isPlainObject(value)) return Object.create(prototype);
    if (Array.isArray(value)) return value.slice(0, 0);
    const isAlike = Object(made) === made && Object.getPrototypeOf(made) === prototype;
    if (typeof value === 'function') {
      // A closure cannot be copied. The accessors carry its state over to the new one.
      if (
        !isAlike ||
        !isSameCode(made as typeof value, value) ||
        (this.isWriting && !this.hasSignals)
      )
        return value;
      this.hasSignals ||= made !== value;
      return made;
    }
    const isFree = isAlike && made !== value && !isShared && !Object.isFrozen(made);
    const fits = isFree && bytesOf(made as object)?.length === bytesOf(value)?.length;
    if (fits && made !== inAnother()) return made;
    // Any other object that the constructor does not make belongs to someone else.
    return /^(Map|Set)$/.test(prototype.constructor.name) ? new prototype.constructor() : value;
  }

  private fill(
    target: object,
    source: object,
    copy: (part: unknown, key: unknown) => unknown,
  ): void {
    const bytes = bytesOf(target);
    if (bytes) return bytes.set(bytesOf(source)!);
    if (isBuiltIn(target, Date)) target.setTime(+source);
    if (isKeyed(target)) {
      const entries = [...(source as Map<unknown, unknown>).entries()];
      refill(
        target,
        entries.map(([key, part]) => [key, 'add' in target ? part : copy(part, key)]),
      );
    }
    for (const key of Reflect.ownKeys(source)) {
      const property = Object.getOwnPropertyDescriptor(source, key)!;
      const { value, get, enumerable } = property;
      if (get ? Object.hasOwn(target, key) : isBoundToOwner(source, key, value, target)) continue;
      const copied = { value: enumerable ? copy(value, key) : value, writable: true, enumerable };
      // A sealed target, or the length of an array, takes the value but cannot become configurable.
      const { configurable = true } = Object.getOwnPropertyDescriptor(target, key) ?? {};
      Reflect.defineProperty(target, key, get ? property : { ...copied, configurable });
    }
    const [from, to] = [source as Properties, target as Properties];
    for (const key of accessorsOf(source)) if (!Object.is(to[key], from[key])) to[key] = from[key];
  }
}

const bytesOf = (value: object): Uint8Array | undefined =>
  ArrayBuffer.isView(value) || isBuiltIn(value, ArrayBuffer) ? asBytes(value) : undefined;
