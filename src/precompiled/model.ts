import { registry } from '../contracts/registry.js';
import { decode, encode, toBytes } from '../framing/message.js';
import type { AnyModel } from '../model/any-model.js';
import type { TypeSerializer } from '../model/type-serializer.js';
import type { TypeExpression, ValueOf } from '../types/expressions.js';
import { Linker, type Entry, type Settings } from './linker.js';

/** Writes and reads one type of a precompiled model, plain objects of its shape included. */
export type PrecompiledSerializer<T> = Pick<TypeSerializer<T>, 'serialize' | 'deserialize'>;

/** The `model` of a module that `protocontract compile` wrote. `withFraming` adds the rest. */
export interface PrecompiledModel extends AnyModel {
  /** `serialize` and `deserialize` bound to one type: for plain objects, root lists and scalars. */
  for<const Type extends TypeExpression>(type: Type): PrecompiledSerializer<ValueOf<Type>>;
}

/** For the modules that `protocontract compile` writes. Its arguments are no public API. */
export function precompiledModel(given: unknown, entries: () => unknown): PrecompiledModel {
  const printed = given as Settings;
  // A module of format 3 does not count memory, and so has no limit on it.
  const limits = printed.format > 3 ? printed.limits : { ...printed.limits, maxMemory: Infinity };
  let linker: Linker;
  let revision = -1;
  const current = (): Linker => {
    if (revision !== registry.revision + registry.edits) {
      linker = new Linker({ ...printed, limits }, entries() as Entry[]);
      revision = registry.revision + registry.edits;
    }
    return linker;
  };
  return {
    catalog: { current, options: limits },
    serialize: (value) => encode(current().rootOfValue(value), value, toBytes),
    deserialize: (type, bytes) => decode(current().rootOf(type), bytes) as never,
    for: (type) => ({
      serialize: (value) => encode(current().rootOf(type), value, toBytes),
      deserialize: (bytes) => decode(current().rootOf(type), bytes) as never,
    }),
  };
}
