import { ancestorsOf, propertyOf, type Declaration } from '../contracts/declarations.js';
import { isBuiltIn } from '../errors/describe.js';
import { findProperty } from '../plan/access.js';
import { ProtoType, type Class, type TypeForm } from '../types/expressions.js';
import { isNative, isThunk } from '../types/source-text.js';

/** All that a plan depends on. It is taken once by the compiler, and again at the first use. */
export interface Survey {
  /** The same under every compiler and minifier. */
  readonly hash: string;
  /** The classes, symbols and functions on the way, which source text could not spell. */
  readonly reached: unknown[];
}

/** The keys whose objects are the user's own, which a module refers to as they are. */
const OPAQUE = ['conversion', 'access', 'validate'];

/** Surveys a type expression as far as its classes, or the members and links of one class. */
export function survey(
  type: unknown,
  isClass: boolean,
  declarationOf: (type: Class) => Declaration,
): Survey {
  const reached: unknown[] = [];
  const reach = (value: unknown): number => reached.indexOf(value) + 1 || reached.push(value);
  const spell = (value: unknown, key = ''): unknown => {
    const isObject = Object(value) === value;
    if (typeof value === 'symbol' || (isObject && OPAQUE.includes(key))) return reach(value);
    // It is the library's own, and follows from the kind.
    if (isObject && key === 'adapt') return key;
    if (value instanceof ProtoType) value = { shape: asHashed(value.shape) };
    if (typeof value === 'function') {
      const { options } = declarationOf(value as Class);
      if (!options && isNative(value)) return value.name;
      if (!options && isThunk(value)) return spell(value());
      return reached.includes(value) ? reach(value) : [reach(value), spell(withoutMeta(options))];
    }
    if (typeof value !== 'object' || !value) {
      return typeof value === 'string' ? value : [Object.is(value, -0), typeof value, `${value}`];
    }
    if (isBuiltIn(value, Date)) return +value;
    return Object.entries(value).flatMap(([name, part]) =>
      part === undefined ? [] : [[name, spell(part, name)]],
    );
  };
  // The two decorator dialects record in different orders.
  const sorted = <T extends { number: number }>(list: T[]): T[] =>
    [...list].sort((a, b) => a.number - b.number);
  const own = type as Class;
  const parts = [spell(type)];
  for (const owner of isClass ? [own, ...ancestorsOf(own)] : []) {
    const { options, members, subTypes, ignored, callbacks, whole } = declarationOf(owner);
    const described = sorted(members).map((member) => {
      const { get, set } = findProperty(own.prototype, propertyOf(member)) ?? {};
      const inferred = member.type ?? Reflect.getMetadata('design:type', own.prototype, member.key);
      return [{ ...member, type: inferred, options: withoutMeta(member.options) }, !get, !set];
    });
    // A precompiled plan names the symbols that are ignored.
    ignored.filter((key) => typeof key === 'symbol').forEach(reach);
    const declared = [described, sorted(subTypes), ignored.map(String).sort(), callbacks];
    if (options?.unknownSubType) parts.push(whole?.members.map(({ number }) => number).sort());
    if (options || declared.flat().length > 0) parts.push(spell([owner, declared]));
  }
  return { hash: hashOf(JSON.stringify(parts)), reached };
}

/** No plan depends on `meta`, which may be any value. */
const withoutMeta = (options?: object): unknown => options && { ...options, meta: undefined };

/** The hashes in committed modules count these further keys of a shape, in this order. */
function asHashed(shape: TypeForm): object {
  const keys =
    shape.kind === 'map'
      ? { kind: '', plan: 'plan', support: 'support' }
      : shape.kind === 'surrogate' && {
          kind: '',
          wire: '',
          conversion: '',
          converter: 'converter',
        };
  return { ...keys, ...shape };
}

/** Two 32-bit sums. It guards against accidents, not against forgery. */
function hashOf(text: string): string {
  let [first, second] = [1, 2];
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    first = Math.imul(first ^ code, 0x01000193);
    second = Math.imul(second ^ (second >>> 15) ^ code, 0x2c1b3c6d);
  }
  return (first >>> 0).toString(36) + (second >>> 0).toString(36);
}
