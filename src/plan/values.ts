import type { ContractOptions, MemberOptions } from '../contracts/options.js';
import { describe, nameOf } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import { matcherOf, type Codec } from '../types/codec.js';
import { codecOf, type Variant } from '../types/codecs.js';
import { ProtoType, type Class, type Shape } from '../types/expressions.js';
import { DataFormat, type CodecOptions, type CompatibilityLevel } from '../types/options.js';
import { typedArrayItem, type TypedArrayClass } from '../types/typed-arrays.js';
import { builtInTypeOf, isThunk } from './inference.js';
import {
  isCollection,
  isNumberOnWire,
  type ListPlan,
  type MapPlan,
  type Omission,
  type ValuePlan,
} from './plan.js';
import { checkFieldNumber } from './validate.js';

/** Where a type expression stands. */
export interface Site extends CodecOptions {
  /** What errors blame, such as `Order.lines`. */
  readonly subject: string;
  readonly options: MemberOptions;
  readonly modelLevel: CompatibilityLevel;
  /** How many expressions enclose this one. */
  readonly depth: number;
  contractOptions(type: Class): ContractOptions | undefined;
}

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
  const fix =
    type === undefined ? 'For a class in an import cycle, write' : "Write 'int32', [T] or";
  return invalidModel(site.subject, `expected a type, got ${describe(type)}. ${fix} () => Class`);
}

/** Which zeros protobuf-net leaves out of a map entry or a null wrapper. */
export function innerOmission(value: ValuePlan): Omission {
  if (value.kind !== 'scalar' || value.enum) return undefined;
  const { codec } = value;
  const skips = codec.skipsZero === 'entry' || codec.skipsZero === 'everywhere';
  return skips ? matcherOf(codec, codec.zero) : undefined;
}

/** Whether the items are numbers on the wire, which a packed field can hold. */
export function isPackable(item: ValuePlan): boolean {
  return item.kind === 'surrogate' ? isPackable(item.wire) : isNumberOnWire(item);
}

/** protobuf-net cannot read packed surrogates, nor DateOnly and TimeOnly, which are text here. */
export function canWritePacked(item: ValuePlan): boolean {
  return isNumberOnWire(item) && typeof item.codec.zero !== 'string';
}

const isGroup = (site: Site): boolean => site.dataFormat === DataFormat.Group;

/** A place inside a value, which the member's options do not reach. */
function inside(site: Site, dataFormat: DataFormat = DataFormat.Default): Site {
  return { ...site, dataFormat, options: {} };
}

function itemSite(site: Site, dataFormat?: DataFormat): Site {
  return { ...inside(site, dataFormat), isItem: true };
}

function planNamed(name: string, variant: Variant, site: Site): ValuePlan {
  const codec: Codec = codecOf(name, variant, site, (reason) => invalidModel(site.subject, reason));
  if ('wireType' in codec) return { kind: 'scalar', codec };
  return { kind: 'builtIn', codec, group: isGroup(site) && name !== 'decimal' };
}

function planFunction(type: Class, site: Site): ValuePlan {
  const options = site.contractOptions(type);
  if (options?.surrogate) {
    const plan = planValue(options.surrogate, site);
    return plan.kind === 'surrogate' ? { ...plan, type } : plan;
  }
  if (options) return { kind: 'message', type, group: isGroup(site) };
  if (isThunk(type)) return planValue(type(), site);
  const item = typedArrayItem(type);
  if (item) return planList(type as unknown as TypedArrayClass, item, site);
  const builtIn = builtInTypeOf(type);
  if (builtIn === 'bytes') return planNamed(builtIn, undefined, site);
  const fix = builtIn ? `Write '${builtIn}' as the type` : MAKE_IT_A_CONTRACT;
  return invalidModel(site.subject, `${nameOf(type)} is not a contract. ${fix}`, 'NOT_A_CONTRACT');
}

function planShape(shape: Shape, site: Site): ValuePlan {
  switch (shape.kind) {
    case 'asNumber':
    case 'asTicks':
      return planNamed(shape.name, shape.kind, site);
    case 'enum':
      if (!isNumericEnum(shape.values)) {
        invalidModel(site.subject, 'enumOf takes an enum of 32-bit integers. Give it numbers');
      }
      return { ...planNamed('int32', undefined, inside(site)), enum: shape } as ValuePlan;
    case 'set':
      return planList('set', shape.item, site);
    case 'map':
    case 'record':
      return planMap(shape, site);
    case 'boxed':
      return planBoxed(shape.layout, site);
    case 'surrogate': {
      const { conversion } = shape;
      const wire = planValue(shape.wire, inside(site, site.dataFormat));
      if (typeof conversion?.toWire !== 'function' || typeof conversion.fromWire !== 'function') {
        invalidModel(site.subject, 'a surrogate needs the functions toWire and fromWire');
      }
      if (isCollection(wire)) {
        invalidModel(site.subject, 'a surrogate cannot be a collection. Put that in a contract');
      }
      return { kind: 'surrogate', wire, conversion };
    }
  }
}

/** A TypeScript enum also maps each number back to its name. */
function isNumericEnum(values: object | undefined): boolean {
  const names = values as Record<string, unknown> | undefined;
  const isValid = (value: unknown): boolean =>
    typeof value === 'number' ? (value | 0) === value : typeof names![`${value}`] === 'number';
  return !!names && Object.values(names).every(isValid);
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
  const isOtherScalar = /^(bool|float|double|bytes|decimal|\w+only)$/;
  return key.kind === 'scalar' && !(typeof type === 'string' && isOtherScalar.test(type));
}

function planMap(shape: Shape & { kind: 'map' | 'record' }, site: Site): MapPlan {
  let key = planValue(shape.key, itemSite(site));
  let value = planValue(shape.value, itemSite(site));
  // protobuf-net ignores both formats in a dictionary that it does not take for a protobuf map.
  if (isCollection(value)) {
    // As at the root, no member holds the inner items, so no level reaches them.
    value = planValue(shape.value, { ...itemSite(site), compatibilityLevel: 200 });
  } else if (isMapKey(shape.key, key)) {
    key = planValue(shape.key, itemSite(site, site.options.keyFormat));
    value = planValue(shape.value, itemSite(site, site.options.valueFormat));
  }
  if (isCollection(key) || key.kind === 'boxed') {
    invalidModel(site.subject, "this type cannot be a map key. Use one such as 'string'");
  }
  // protobuf-net packs a list of numbers that is the value of a dictionary, unasked.
  if (value.kind === 'list') value = { ...value, packed: canWritePacked(value.item) };
  value = wrapIfAsked(value, site, false);
  const omitsZeros = site.dialect !== 'standard';
  return {
    kind: 'map',
    container: shape.kind,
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
