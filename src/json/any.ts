// The content of a google.protobuf.Any, for both directions.
import { abridge, describe, quote } from '../errors/describe.js';
import { invalidModel, ProtoError } from '../errors/errors.js';
import { Fault } from '../errors/fault.js';
import { defineContract } from '../model/meta-type.js';
import type { PlannedRoot, Snapshot } from '../model/snapshot.js';
import { SECONDS, WRAPPED_TYPES } from '../schema/built-in-messages.js';
import { ListValue, Struct, Value } from '../schema/json-value.js';
import { cached } from '../types/cache.js';
import type { Class, TypeExpression } from '../types/expressions.js';
import { outerMessageOf } from '../values/any/any.js';
import { nameInPackage, PACKAGE, specialFormOf } from './well-known.js';

/** For those of Google's messages that need not be listed. In the order of their numbers. */
function membersOfBuiltIn(name: string): Record<string, TypeExpression> | undefined {
  const wrapped = WRAPPED_TYPES.get(name);
  if (wrapped) return { value: wrapped };
  if (name === 'Timestamp' || name === 'Duration') return SECONDS;
  if (name === 'Any') return { type_url: 'string', value: 'bytes' };
  if (name === 'FieldMask') return { paths: ['string'] };
  return name === 'Empty' ? {} : undefined;
}

const builtIns = new Map<string, Class>(Object.entries({ Struct, Value, ListValue }));

function builtInCalled(name: string): Class | undefined {
  const members = membersOfBuiltIn(name);
  if (!members) return builtIns.get(name);
  return cached(builtIns, name, () => {
    const type = class {};
    const contract = defineContract(type, { package: PACKAGE, name, dialect: 'standard' });
    Object.entries(members).forEach(([key, member], index) => {
      const defaultValue =
        member === 'string' ? '' : member === 'bytes' ? new Uint8Array() : undefined;
      contract.add(index + 1, key as never, member as never, { defaultValue });
    });
    return type;
  });
}

/** The type that the URL of an Any names. */
export function packedType(
  typeUrl: string,
  types: readonly Class[] | undefined,
  snapshot: Snapshot,
): { root: PlannedRoot; isUnderValue: boolean } {
  const { planner } = snapshot;
  const name = /\/([^/]+)$/.exec(typeUrl)?.[1];
  if (!name) {
    const reason = `expected a type URL such as "type.googleapis.com/shop.Order", got ${describe(typeUrl)}`;
    throw new Fault('INVALID_VALUE', reason);
  }
  const plans = types?.map((each) => outerMessageOf('the types option', each, snapshot));
  const [listed, ...namesakes] = plans?.filter(({ fullName }) => fullName === name) ?? [];
  if (namesakes.some((plan) => plan !== listed)) {
    invalidModel(
      'the types option',
      `two of the types are called ${name}. Give one a name or a package`,
    );
  }
  const type = listed?.type ?? builtInCalled(nameInPackage(name));
  if (!type) {
    const reason = `the Any holds ${quote(abridge(name))}, which is not known. List its class in the types option`;
    throw new Fault('INVALID_VALUE', reason);
  }
  return { root: snapshot.rootOf(type), isUnderValue: !!specialFormOf(planner.planClass(type)) };
}

/** Runs the binary serializer on a part of the value, so that its errors get that part's path. */
export function onPacked<Result>(action: () => Result, part = "the Any's content"): Result {
  try {
    return action();
  } catch (cause) {
    if (!(cause instanceof ProtoError) || !('path' in cause)) throw cause;
    throw new Fault(cause.code, `${part} is wrong. ${cause.message}`, undefined, {
      cause,
    });
  }
}
