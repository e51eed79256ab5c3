import { getMember, isSet, rivalsOf, storeMember } from '../compile/instances.js';
import { describe } from '../errors/describe.js';
import { within } from '../errors/fault.js';
import { hasGuard } from '../plan/guards.js';
import {
  holdsNull,
  ownLevel,
  type BuiltInPlan,
  type ClassPlan,
  type LevelPlan,
  type MemberPlan,
  type ScalarPlan,
  type ValuePlan,
} from '../plan/plan.js';
import type { Planner } from '../plan/planner.js';
import { cached } from '../types/cache.js';
import { unshared } from '../types/codec.js';
import type { Class } from '../types/expressions.js';
import { classPlanOf, toValueError, wrongArgument } from '../values/contracts.js';
import { snapshotFor, type ValueOptions } from '../values/options.js';
import type { ContractInfo, MemberInfo, TypeInfo } from './contract-info.js';
import { jsonNamesOf, enumEntries } from './enums.js';
import { jsonNameOf } from './names.js';
import { declaredDefault } from './proto/presence.js';

type ScalarInfo = TypeInfo & { kind: 'scalar' };

const { freeze } = Object;
const infos = /* @__PURE__ */ new WeakMap<ClassPlan, ContractInfo>();

/**
 * A read-only description of a contract: its names, its place in a hierarchy, and its members.
 * @example contractOf(Order).members.map((member) => member.name)
 */
export function contractOf<T extends object>(
  type: Class<T>,
  options?: ValueOptions,
): ContractInfo<T> {
  const snapshot = snapshotFor('contractOf', options);
  const plan = classPlanOf('contractOf', type, snapshot);
  return cached(infos, plan, () => contractInfo(plan, snapshot.planner)) as ContractInfo<T>;
}

function contractInfo(plan: ClassPlan, planner: Planner): ContractInfo {
  const { type, name, fullName, levels, options } = plan;
  const byLevel = levels.map((level) =>
    level.members.map((member) => memberInfo(member, level, planner)),
  );
  const subTypes = ownLevel(plan).subTypes.map(({ number, type }) => freeze({ number, type }));
  return freeze({
    type,
    name,
    fullName,
    base: levels.at(-2)?.type,
    subTypes: freeze(subTypes.sort((a, b) => a.number - b.number)),
    members: freeze(byLevel.at(-1)!),
    allMembers: freeze(byLevel.flat()),
    unknownSubType: ownLevel(plan).unknownSubType,
    validate: options.validate,
    isAbstract: !!options.isAbstract,
    meta: options.meta,
  });
}

function memberInfo(member: MemberPlan, level: LevelPlan, planner: Planner): MemberInfo {
  const { number, key, name, oneof, label } = member;
  const rivals = rivalsOf(member, level);
  const access = <Result>(verb: string, instance: object, act: () => Result): Result => {
    if (typeof instance !== 'object' || !instance) {
      wrongArgument(verb, `expected an instance of ${level.name}, got ${describe(instance)}`);
    }
    try {
      return act();
    } catch (error) {
      throw toValueError(within(error, label), verb, level.name);
    }
  };
  return freeze({
    declaringType: level.type,
    number,
    key,
    name,
    jsonName: jsonNameOf(member),
    oneof,
    union: member.union,
    presence: presenceOf(member, level),
    defaultValue: unshared(member.defaultValue ?? declaredDefault(member, level)),
    type: typeInfo(member.value, planner),
    meta: member.options.meta,
    get: (instance: object) => access('get', instance, () => getMember(member, instance)),
    set: (instance: object, value: unknown) =>
      access('set', instance, () =>
        storeMember(member, isSet(member, value) ? rivals : [], instance, value),
      ),
  });
}

function presenceOf(member: MemberPlan, level: LevelPlan): MemberInfo['presence'] {
  if (member.isMandatory) return 'mandatory';
  if (member.isRequired) return 'required';
  const readsAsZero = !member.hasPresence && !!member.absent;
  return readsAsZero && !hasGuard(member, level.type.prototype) ? 'implicit' : 'explicit';
}

function typeInfo(value: ValuePlan, planner: Planner): TypeInfo {
  const inner = (part: ValuePlan): TypeInfo => typeInfo(part, planner);
  switch (value.kind) {
    case 'scalar':
    case 'builtIn':
      return freeze(value.kind === 'scalar' && value.enum ? enumInfo(value) : scalarInfo(value));
    case 'message':
      return freeze({ kind: 'message', type: value.type });
    case 'wrapper':
      return inner(value.inner);
    case 'list': {
      const { item } = value;
      const container = typeof value.container === 'string' ? value.container : 'typedArray';
      return freeze({ kind: 'list', container, item: inner(item), holdsNull: holdsNull(item) });
    }
    case 'map':
      return freeze({
        kind: 'map',
        container: value.container,
        key: inner(value.key),
        value: inner(value.value),
        holdsNull: holdsNull(value.value),
      });
    case 'boxed': {
      const cases = value.layout.map(({ number, value }) => freeze({ number, type: inner(value) }));
      return freeze({ kind: 'boxed', cases: freeze(cases) });
    }
    case 'surrogate': {
      const { wire, conversion, isTuple } = value;
      if (isTuple) return tupleInfo(wire, planner);
      return freeze({
        kind: 'surrogate',
        wire: inner(wire),
        toWire: (each: unknown) => conversion.toWire(each),
        fromWire: (each: unknown) => conversion.fromWire(each),
      });
    }
  }
}

function scalarInfo({ typeName, codec }: ScalarPlan | BuiltInPlan): ScalarInfo {
  const { zero, protoType, time } = codec;
  const objectType = time ? 'Date' : 'Uint8Array';
  return {
    kind: 'scalar',
    name: typeName,
    protoType: protoType.replace(/^\./, ''),
    valueType: typeof zero === 'object' ? objectType : (typeof zero as ScalarInfo['valueType']),
  };
}

function enumInfo(plan: ScalarPlan): TypeInfo {
  const { name, values: declared } = plan.enum!;
  const values = enumEntries(declared).map(([name, number]) =>
    freeze({
      enum: declared,
      name,
      jsonName: jsonNamesOf(declared)?.get(name) ?? name,
      number,
      value: plan.variant === 'asName' ? name : number,
    }),
  );
  return { kind: 'enum', name, enum: declared, values: freeze(values) };
}

/** The items are described when they are first asked for, since a tuple may hold itself. */
function tupleInfo(wire: ValuePlan, planner: Planner): TypeInfo {
  const { type, level } = wire as ValuePlan & { kind: 'message' };
  let items: readonly TypeInfo[] | undefined;
  const describeItems = (): TypeInfo[] =>
    ownLevel(planner.planClass(type, level)).members.flatMap(({ key, value }) => {
      const item = typeInfo(value, planner);
      // As in .NET, the items after the seventh travel in a tuple of their own.
      return key === 'rest' && item.kind === 'tuple' ? item.items : item;
    });
  return freeze({
    kind: 'tuple',
    get items() {
      return (items ??= freeze(describeItems()));
    },
  });
}
