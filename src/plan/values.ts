import { OTHER_COPY } from '../contracts/registry.js';
import { describe, nameOf } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import { matcherOf } from '../types/codec.js';
import { ProtoType, type Adapt, type Class, type TypeForm } from '../types/expressions.js';
import { codecOf, isTypeName, NAMED_TYPES, type Variant } from '../types/named-types.js';
import { make } from '../types/recipes.js';
import { isNative, isThunk } from '../types/source-text.js';
import { fixForEnum, fixForTypeName, typeMeantBy } from '../types/type-hints.js';
import { typedArrayItem, type TypedArrayClass } from '../types/typed-arrays.js';
import { builtInTypeOf } from './inference.js';
import {
  isCollection,
  isNumberOnWire,
  isPackable,
  type ListPlan,
  type MapPlan,
  type Omission,
  type ScalarPlan,
  type ValuePlan,
} from './plan.js';
import { inside, isGroup, itemSite, type Site } from './site.js';
import { checkFieldNumber } from './validate.js';

/** The layout of `'object'`. Stored data depends on these numbers. */
const OBJECT_LAYOUT = {
  1: 'int32',
  2: 'string',
  3: 'bytes',
  4: 'double',
  5: 'bool',
  6: 'int64',
  7: 'datetime',
} as const;

const MAX_EXPRESSION_DEPTH = 32;

export const MAKE_IT_A_CONTRACT =
  'Decorate it with @ProtoContract(), or register it with model.add()';

/** Lowers a type expression to its layout on the wire. */
export function planValue(type: unknown, outer: Site): ValuePlan {
  const site = { ...outer, depth: outer.depth + 1 };
  if (site.depth > MAX_EXPRESSION_DEPTH) {
    invalidModel(site.subject, 'its type contains itself. Put a contract class in the loop');
  }
  if (type === 'object') {
    return planBoxed(OBJECT_LAYOUT, { ...site, compatibilityLevel: site.modelLevel });
  }
  if (typeof type === 'string') return planNamed(type, undefined, site);
  if (type instanceof ProtoType) return planShape(type.shape, site);
  if (Array.isArray(type) && type.length === 1) return planList('array', type[0], site);
  if (typeof type === 'function') return planFunction(type as Class, site);
  let fix = fixForEnum(type) ?? "Write 'int32', [T] or () => Class";
  if (type === undefined) fix = 'For a class in an import cycle, write () => Class';
  else if ((type as Partial<ProtoType> | null)?.shape) fix = `It was made by ${OTHER_COPY}`;
  return invalidModel(site.subject, `expected a type, got ${describe(type)}. ${fix}`);
}

/** Which zeros protobuf-net leaves out of a map entry or a null wrapper. */
export function innerOmission(value: ValuePlan): Omission {
  if (value.kind !== 'scalar' || value.enum) return undefined;
  const { codec } = value;
  const skips = codec.skipsZero === 'entry' || codec.skipsZero === 'everywhere';
  return skips ? make(matcherOf, codec, codec.zero) : undefined;
}

/** protobuf-net cannot read packed surrogates. */
export function canWritePacked(item: ValuePlan): boolean {
  return isNumberOnWire(item) && !NAMED_TYPES[item.typeName].neverPacks;
}

function planNamed(name: string, variant: Variant, site: Site): ValuePlan {
  const refuse = (reason: string): never => invalidModel(site.subject, reason);
  if (variant && (!isTypeName(name) || NAMED_TYPES[name].variant !== variant)) {
    refuse(`${variant} does not take '${name}'`);
  }
  if (!isTypeName(name)) return refuse(`there is no type '${name}'. ${fixForTypeName(name)}`);
  const codec = codecOf(name, variant, site, refuse);
  if ('wireType' in codec) return { kind: 'scalar', codec, typeName: name, variant };
  return {
    kind: 'builtIn',
    codec,
    typeName: name,
    variant,
    group: isGroup(site) && !NAMED_TYPES[name].neverGroups,
  };
}

function planFunction(type: Class, site: Site): ValuePlan {
  const options = site.contractOptions(type);
  if (options?.surrogate) {
    const plan = planValue(options.surrogate, site);
    const rules = options.validate && [options.validate];
    return plan.kind === 'surrogate' ? { ...plan, type, rules } : plan;
  }
  if (options) {
    const plan = { kind: 'message', type, group: isGroup(site) || !!options.isGroup } as const;
    const takesLevel = options.isAutoTuple && site.holderLevel !== site.modelLevel;
    return takesLevel ? { ...plan, level: site.holderLevel } : plan;
  }
  if (isThunk(type)) return planValue(type(), site);
  const item = typedArrayItem(type);
  if (item) return planList(type as unknown as TypedArrayClass, item, site);
  const builtIn = builtInTypeOf(type);
  if (builtIn === 'bytes') return planNamed(builtIn, undefined, site);
  const meant = builtIn ? `'${builtIn}'` : isNative(type) && typeMeantBy(type.name);
  const fix = meant ? `Write ${meant} as the type` : MAKE_IT_A_CONTRACT;
  return invalidModel(site.subject, `${nameOf(type)} is not a contract. ${fix}`, 'NOT_A_CONTRACT');
}

function planShape(shape: TypeForm, site: Site): ValuePlan {
  switch (shape.kind) {
    case 'asNumber':
    case 'asTicks':
      return planNamed(shape.name, shape.kind, { ...site, timeValue: shape.adapt });
    case 'asString':
      return { ...planAdapted(shape.name, shape, site), variant: shape.kind };
    case 'enum':
    case 'asName': {
      const { kind, values, name, underlying } = shape;
      const plan = planAdapted(underlying, shape, inside(site));
      return { ...plan, enum: { values, name }, variant: kind === 'enum' ? undefined : kind };
    }
    case 'set':
      return planList('set', shape.item, site);
    case 'map':
      return planMap(shape, site);
    case 'boxed':
      return planBoxed(shape.layout, site);
    case 'surrogate':
      return planSurrogate(shape, site);
  }
}

function planSurrogate(shape: TypeForm & { kind: 'surrogate' }, site: Site): ValuePlan {
  const wire = planValue(shape.wire, inside(site, site.dataFormat));
  const { conversion } = shape;
  if (typeof conversion?.toWire !== 'function' || typeof conversion.fromWire !== 'function') {
    invalidModel(site.subject, 'a surrogate needs the functions toWire and fromWire');
  }
  if (isCollection(wire)) {
    invalidModel(site.subject, 'a surrogate cannot be a collection. Put that in a contract');
  }
  return { ...shape, wire };
}

function planAdapted(
  name: string,
  { adapt, values }: { adapt: Adapt; values?: object },
  site: Site,
): ScalarPlan {
  const plan = planNamed(name, undefined, site) as ScalarPlan;
  return {
    ...plan,
    codec: adapt(plan.codec, (reason) => invalidModel(site.subject, reason), values),
  };
}

function wrapIfAsked(inner: ValuePlan, site: Site, emptyIsNull: boolean): ValuePlan {
  const { nullWrappedValue } = site.options;
  if (!nullWrappedValue) return inner;
  if (isCollection(inner) || inner.kind === 'boxed') {
    invalidModel(site.subject, 'nullWrappedValue cannot wrap this type. Remove the option');
  }
  const group = nullWrappedValue === 'group';
  return { kind: 'wrapper', inner, group, emptyIsNull, isOmitted: undefined };
}

function planList(container: ListPlan['container'], itemType: unknown, site: Site): ListPlan {
  const item = wrapIfAsked(planValue(itemType, itemSite(site, site.dataFormat)), site, true);
  if (isCollection(item)) {
    invalidModel(site.subject, 'a list cannot hold collections. Put the inner one in a contract');
  }
  if (typeof container === 'function' && item.kind === 'wrapper') {
    invalidModel(site.subject, 'a typed array cannot hold null. Remove nullWrappedValue');
  }
  const { isPacked } = site.options;
  if (isPacked && !isPackable(item)) {
    invalidModel(site.subject, 'only unwrapped numbers, booleans and enums pack. Remove isPacked');
  }
  const packed = !!isPacked && canWritePacked(item);
  return { kind: 'list', container, item, packed, packsAsProtobufNet: site.dialect !== 'standard' };
}

/** An integer, an enum, a string, or a guid as text. */
function isMapKey(type: unknown, key: ValuePlan): boolean {
  return (
    key.kind === 'scalar' && (typeof type !== 'string' || !!NAMED_TYPES[key.typeName].isMapKey)
  );
}

function planMap(shape: TypeForm & { kind: 'map' }, site: Site): MapPlan {
  let key = planValue(shape.key, itemSite(site));
  let value = planValue(shape.value, itemSite(site));
  // As at the root, no member holds the items of an inner collection, so no level reaches them.
  const innerSite: Site = { ...itemSite(site), compatibilityLevel: 200 };
  // protobuf-net ignores both formats in a dictionary that it does not take for a protobuf map.
  if (isCollection(value)) {
    value = planValue(shape.value, innerSite);
  } else if (isMapKey(shape.key, key)) {
    key = planValue(shape.key, itemSite(site, site.options.keyFormat));
    value = planValue(shape.value, itemSite(site, site.options.valueFormat));
  }
  if (isCollection(key)) key = planValue(shape.key, innerSite);
  if (key.kind === 'boxed') {
    invalidModel(site.subject, "this type cannot be a map key. Use one such as 'string'");
  }
  // protobuf-net packs a list of numbers that is a key or a value of a dictionary, unasked.
  if (key.kind === 'list') key = { ...key, packed: canWritePacked(key.item) };
  if (value.kind === 'list') value = { ...value, packed: canWritePacked(value.item) };
  value = wrapIfAsked(value, site, false);
  const omitsZeros = site.dialect !== 'standard';
  return {
    kind: 'map',
    container: shape.container,
    key,
    value,
    group: isGroup(site),
    isKeyOmitted: omitsZeros ? innerOmission(key) : undefined,
    isValueOmitted: omitsZeros ? innerOmission(value) : undefined,
  };
}

function planBoxed(types: Readonly<Record<number, unknown>>, site: Site): ValuePlan {
  // Integer keys are listed in ascending order.
  const layout = Object.entries(types ?? {}).map(([number, type]) => {
    checkFieldNumber(site.subject, +number);
    const value = planValue(type, { ...inside(site), isItem: false });
    const isMemberSurrogate = value.kind === 'surrogate' && !value.type;
    if (isCollection(value) || value.kind === 'boxed' || isMemberSurrogate) {
      invalidModel(
        site.subject,
        `objectOf cannot hold the type at ${number}. Put it in a contract`,
      );
    }
    return { number: +number, value };
  });
  return { kind: 'boxed', layout, group: isGroup(site) };
}
