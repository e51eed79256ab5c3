import { describe } from '../../errors/describe.js';
import { decode } from '../../framing/message.js';
import type { Class, ProtoType, ValueOf } from '../../types/expressions.js';
import { wrongArgument } from '../contracts.js';
import { snapshotFor, type ValueOptions } from '../options.js';
import { outerMessageOf, type PackedAny } from './any.js';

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
