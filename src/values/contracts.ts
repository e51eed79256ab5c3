import { planOfRoot } from '../compile/context.js';
import { ancestorsOf } from '../contracts/declarations.js';
import { describe, isPlainObject } from '../errors/describe.js';
import { ProtoError, type SerializeError } from '../errors/errors.js';
import { Fault, toSerializeError } from '../errors/fault.js';
import type { Roots } from '../model/roots.js';
import type { ClassPlan, MessagePlan, ValuePlan } from '../plan/plan.js';
import type { Class } from '../types/expressions.js';

export function wrongArgument(caller: string, reason: string): never {
  throw new ProtoError('INVALID_ARGUMENT', `Cannot call ${caller}: ${reason}`);
}

/** The nearest contract among the value's class and its bases. `fix` is for a plain object. */
export function contractOfInstance(
  caller: string,
  value: unknown,
  roots: Roots,
  fix: string,
): Class {
  const isPlain = isPlainObject(value);
  if (typeof value === 'object' && value && !isPlain) {
    const type = Object.getPrototypeOf(value).constructor as Class;
    const contract = [type, ...ancestorsOf(type)].find((each) => roots.isContract(each));
    if (contract) return contract;
  }
  const reason = `expected an instance of a contract, got ${describe(value)}`;
  return wrongArgument(caller, isPlain ? `${reason}. ${fix}` : reason);
}

/** How a type is written. It is read off the serializer, which is all that a precompiled model has. */
export const rootPlanOf = (type: unknown, roots: Roots): ValuePlan =>
  planOfRoot(roots.rootOf(type).body);

/** The plan of a contract that has members of its own, and so no surrogate. */
export function classPlanOf(caller: string, type: unknown, roots: Roots): ClassPlan {
  const plan = rootPlanOf(type, roots);
  if (plan.kind === 'message') return roots.codecOf(plan.type).plan;
  return wrongArgument(
    caller,
    plan.kind === 'surrogate' && plan.type
      ? `${roots.rootOf(type).name} is carried by a surrogate, and so has no members`
      : `expected the class of a contract, got ${describe(type)}`,
  );
}

/** The class that the value is written as where `declared` stands. A refusal is a Fault. */
export function writtenAs(declared: MessagePlan, value: unknown, roots: Roots): ClassPlan {
  const codec = roots.codecOf(declared.type, declared.level);
  const type = (value as object | undefined)?.constructor;
  return type === declared.type ? codec.plan : codec.route(value, type).plan;
}

/** A Map, a list or a promise has no keys that could be refused, and would give an empty object. */
export function checkProperties(caller: string, properties: unknown): void {
  if (isPlainObject(properties)) return;
  if (Object.prototype.toString.call(properties) === '[object Object]') return;
  wrongArgument(caller, `expected an object of properties, got ${describe(properties)}`);
}

/** The public error for a Fault that came out of a walk over a value of the class `root`. */
export function toValueError(error: unknown, verb: string, root: string): unknown {
  if (!(error instanceof Fault)) return error;
  // Serializing finds the path, and tells a cycle from a value that is only deep.
  const { code, message } = toSerializeError(error, root) as SerializeError;
  return new ProtoError(code, message.replace('serialize', verb), error.options);
}
