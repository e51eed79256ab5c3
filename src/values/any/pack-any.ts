import { describe } from '../../errors/describe.js';
import { decode, encode, toBytes } from '../../framing/message.js';
import { text, type Rule } from '../../plan/validate.js';
import type { Class, ProtoType, ValueOf } from '../../types/expressions.js';
import type { Writable } from '../../types/fit.js';
import { contractOfInstance, wrongArgument } from '../contracts.js';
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

/** A class for Any may leave its members optional. */
type AnyLike = { readonly [Key in keyof PackedAny]?: PackedAny[Key] | undefined };

/**
 * The value in a `google.protobuf.Any`, if it is of the type or of one of a list of types.
 * Otherwise undefined. Only the types that are named here are ever looked for.
 */
export function unpackAny<Type extends Class | ProtoType>(
  any: AnyLike | null | undefined,
  types: Type | readonly Type[],
  options?: ValueOptions,
): ValueOf<Type> | undefined {
  const snapshot = snapshotFor('unpackAny', options);
  const name = nameIn(any);
  const matches = ([types].flat() as Type[])
    .map((type) => ({ type, outer: outerMessageOf('unpackAny', type, snapshot) }))
    .filter(({ outer }) => outer.fullName === name);
  if (matches.length === 0) return undefined;
  const [{ type, outer }] = matches;
  if (matches.some((match) => match.outer !== outer)) {
    wrongArgument('unpackAny', `two of the types are called ${name}. Give one a name or a package`);
  }
  const bytes = any!.value ?? new Uint8Array(0);
  const root = snapshot.rootOf(type);
  if (root.plan.kind !== 'message') return decode(root, bytes) as ValueOf<Type>;
  // The name is that of the whole hierarchy, and only the bytes say which subtype they hold.
  const value = decode(snapshot.rootOf(outer.type), bytes);
  const isWanted = matches.some((match) => {
    const { plan } = snapshot.rootOf(match.type);
    return plan.kind === 'message' && value instanceof plan.type;
  });
  return isWanted ? (value as ValueOf<Type>) : undefined;
}

/** The full name after the last slash of the URL. An Any that was left empty has none. */
function nameIn(any: AnyLike | null | undefined): string | undefined {
  if (any == null) return undefined;
  const { typeUrl, value } = any;
  if (typeof typeUrl === 'string' && typeUrl) return typeUrl.slice(typeUrl.lastIndexOf('/') + 1);
  const hasOtherKeys = Object.keys(any).some((key) => !/^(typeUrl|value|\$.*)$/.test(key));
  if (!typeUrl && !value?.length && !hasOtherKeys) return undefined;
  return wrongArgument('unpackAny', `expected an Any with a typeUrl, got ${describe(any)}`);
}
