// Which class a value is written as, and whether anything of it would be lost that way.
import { propertyOf } from '../contracts/declarations.js';
import { describe, isPlainObject, nameOf } from '../errors/describe.js';
import { Fault, invalidValue } from '../errors/fault.js';
import { memberHint } from '../errors/suggest.js';
import type { Properties } from '../plan/access.js';
import { needsGuardsOf } from '../plan/guards.js';
import { membersOf, ownLevel, subClassesOf } from '../plan/plan.js';
import type { ClassCodec, CodecOf } from './context.js';

// Comparing with this many classes is faster than asking a Map.
const SEARCHED_CLASSES = 12;

/** The codec, and then those of all the classes that are linked below it. */
function familyOf(codec: ClassCodec, codecOf: CodecOf): ClassCodec[] {
  const family = [codec];
  for (const { plan } of family) {
    for (const type of subClassesOf(ownLevel(plan))) family.push(codecOf(type));
  }
  return family;
}

export function refuseAbstract(codec: ClassCodec, codecOf: CodecOf, offset?: number): never {
  const concrete = familyOf(codec, codecOf).filter(({ plan }) => !plan.options.isAbstract);
  const names = concrete.map(({ plan }) => plan.name).join(', ') || 'none';
  const reason = `${codec.plan.name} is abstract, and this is none of its subtypes (${names})`;
  const mayBeNewer = offset !== undefined && !ownLevel(codec.plan).unknownSubType;
  const fix = mayBeNewer ? '. To read newer subtypes, set unknownSubType' : '';
  throw new Fault('UNEXPECTED_SUBTYPE', reason + fix, offset);
}

export function subTypeRouter(
  codec: ClassCodec,
  codecOf: CodecOf,
  sample: () => object,
): ClassCodec['route'] {
  const family = familyOf(codec, codecOf);
  const linked = new Map<unknown, ClassCodec>(family.map((each) => [each.plan.type, each]));
  const firstTypes = [...linked.keys()].slice(0, SEARCHED_CLASSES);
  const checkKeys = keyChecker(family, sample);
  const { options, isStrict } = codec.plan;
  let isSampled = false;
  return (value, type) => {
    for (let index = 1; index < firstTypes.length; index++) {
      if (firstTypes[index] === type) return family[index];
    }
    const isPlain = isPlainObject(value);
    const found = isPlain ? codec : (linked.get(type) ?? nearestLinked(value, codec, linked));
    // The writer of any other class routes the value again.
    if (found !== codec) return found;
    if (isPlain || (isStrict && Object.getPrototypeOf(value) === codec.plan.type.prototype))
      checkKeys(value as Properties, isPlain);
    if (options.isAbstract) refuseAbstract(codec, codecOf);
    if (isPlain && !isSampled) {
      isSampled = true;
      codec.mayHaveGuards ||= needsGuardsOf(codec.plan, sample);
    }
    return codec;
  };
}

function nearestLinked(
  value: unknown,
  { plan }: ClassCodec,
  linked: Map<unknown, ClassCodec>,
): ClassCodec {
  const own = nameOf((value as object | undefined)?.constructor);
  const hasNamesake = [...linked.keys()].some((type) => nameOf(type as object) === own);
  const cause = hasNamesake
    ? `. Two classes are named ${own}, as when a module is reloaded or loaded twice`
    : '';
  let isUnknown = false;
  for (let at = value; typeof at === 'object' && at && (at = Object.getPrototypeOf(at));) {
    const nearest = Object.hasOwn(at, 'constructor') && linked.get(at.constructor);
    if (nearest && (!isUnknown || nearest.plan.options.ignoreUnknownSubTypes)) return nearest;
    if (nearest) {
      const base = nearest.plan.name;
      const fix = `. Link it with @ProtoInclude or @ProtoSubType, or set ignoreUnknownSubTypes on ${base}`;
      const reason = `expected ${plan.name}, got ${describe(value)}, which ${base} does not include`;
      throw new Fault('UNEXPECTED_SUBTYPE', reason + (cause || fix));
    }
    isUnknown = true;
  }
  return invalidValue(`an instance of ${plan.name} or a plain object`, value, cause);
}

/** Refuses a copy of a subtype that has lost its class, and keys that can only be a mistake. */
function keyChecker(
  [{ plan }, ...subTypes]: ClassCodec[],
  sample: () => object,
): (value: Properties, isPlain: boolean) => void {
  const { name, isStrict } = plan;
  const members = membersOf(plan);
  const keys = [...new Set(members.map(propertyOf))];
  const known = new Set([
    ...keys,
    ...plan.ignored,
    ...members.flatMap((each) => [each.specifiedKey, each.shouldSerializeKey]),
  ]);
  const owners = new Map<unknown, string>();
  for (const subType of plan.options.ignoreUnknownSubTypes ? [] : subTypes.reverse()) {
    for (const each of membersOf(subType.plan)) owners.set(propertyOf(each), subType.plan.name);
  }
  // Every object inherits `valueOf` and its kin, which does not make them properties of the class.
  const isProperty = (key: string): boolean =>
    key in Object.prototype
      ? Object.prototype.propertyIsEnumerable.call(sample(), key)
      : key in sample();
  const checksEach = isStrict || owners.size > 0;
  return (value, isPlain) => {
    let hasMember = false;
    let stray: string | undefined;
    for (const key in value) {
      if (known.has(key)) {
        if (!checksEach) return;
        hasMember = true;
      } else if (isPlain && owners.has(key) && !isProperty(key)) {
        const owner = owners.get(key);
        const reason = `a plain object is written as ${name}, but ${describe(key)} is a member of its subtype ${owner}. Use copyWith() in place of a spread, or create(${owner}, ...)`;
        throw new Fault('UNEXPECTED_SUBTYPE', reason);
      } else if (value[key] !== undefined && !(isStrict && isProperty(key))) {
        stray ??= key;
      }
    }
    if (stray === undefined) return;
    if (!isStrict) {
      if (hasMember || !keys.length || keys.some((key) => typeof key === 'symbol' && key in value))
        return;
      // A copy of an instance may have only the properties that are no members.
      stray = Object.keys(value).find((key) => value[key] !== undefined && !(key in sample()));
      if (stray === undefined) return;
    }
    const fix = memberHint(stray, keys.map(String));
    throw new Fault('INVALID_VALUE', `${name} has no member ${describe(stray)}. ${fix}`);
  };
}
