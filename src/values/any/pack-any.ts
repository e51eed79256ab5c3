import { encode, toBytes } from '../../framing/message.js';
import { text, type Rule } from '../../plan/validate.js';
import type { Class, ProtoType } from '../../types/expressions.js';
import type { Writable } from '../../types/fit.js';
import { contractOfInstance } from '../contracts.js';
import { snapshotFor, type ValueOptions } from '../options.js';
import { outerMessageOf, type PackedAny } from './any.js';

/** The options of `packAny`. */
export interface PackOptions extends ValueOptions {
  /** What stands before the name in `typeUrl`. The default is `'type.googleapis.com'`. */
  prefix?: string | undefined;
}

const anyType: Rule = { expected: 'a type', test: () => true };

/** An instance of a contract as a `google.protobuf.Any`, named by its `package` and `name`. */
export function packAny(value: object, options?: PackOptions): PackedAny;
/** A value that is no instance, such as a plain object, as a `google.protobuf.Any` of `type`. */
export function packAny<T>(
  value: Writable<T>,
  options: PackOptions & { type: Class<T> | ProtoType<T> },
): PackedAny;
export function packAny(value: unknown, options?: PackOptions & { type?: unknown }): PackedAny {
  const snapshot = snapshotFor('packAny', options, { prefix: text, type: anyType });
  const type =
    options?.type ??
    contractOfInstance('packAny', value, snapshot, 'Name its class with the option type');
  const prefix = (options?.prefix ?? 'type.googleapis.com').replace(/\/$/, '');
  return {
    typeUrl: `${prefix}/${outerMessageOf('packAny', type, snapshot).fullName}`,
    value: encode(snapshot.rootOf(type), value, toBytes),
  };
}
