import { describe, isPlainObject } from '../errors/describe.js';
import { Fault, invalidValue } from '../errors/fault.js';
import type { Properties } from '../plan/access.js';
import { askGuard, withGuardsOf } from '../plan/guards.js';
import { membersOf, type ClassPlan, type LevelPlan } from '../plan/plan.js';
import { accepts, wireTypesOf } from '../plan/wire-types.js';
import type { ReadBody, Reader } from '../wire/reader.js';
import { skipField } from '../wire/skip.js';
import { NO_TAG } from '../wire/tags.js';
import type { ClassCodec, CodecOf } from './context.js';
import { absentValueSetter, construct, getMember, setMember } from './instances.js';
import { copyUnknownFields } from './unknown-fields.js';

// Comparing with this many classes is faster than asking a Map.
const SEARCHED_CLASSES = 12;

const ownLevel = (plan: ClassPlan): LevelPlan => plan.levels.at(-1)!;

/** Whether `plan` is the class of `base`, or is linked below it. */
const isWithin = (plan: ClassPlan, base: ClassPlan): boolean =>
  plan.levels[base.levels.length - 1]?.type === base.type;

export function isInHierarchy(plan: ClassPlan): boolean {
  return plan.levels[0].subTypes.length > 0;
}

/** Finds the codec for a value that is written as the class of `codec`. */
export function subTypeRouter(codec: ClassCodec, codecOf: CodecOf): ClassCodec['route'] {
  const { name } = codec.plan;
  const linked = new Map<unknown, ClassCodec>([[codec.plan.type, codec]]);
  for (const { plan } of linked.values()) {
    for (const { type } of ownLevel(plan).subTypes) linked.set(type, codecOf(type));
  }
  const firstTypes = [...linked.keys()].slice(0, SEARCHED_CLASSES);
  const codecs = [...linked.values()];
  return (value, type) => {
    for (let index = 0; index < firstTypes.length; index++) {
      if (firstTypes[index] === type) return codecs[index];
    }
    const exact = linked.get(type);
    if (exact) return exact;
    if (isPlainObject(value)) return codec;
    let isUnknown = false;
    for (let at = value; typeof at === 'object' && at && (at = Object.getPrototypeOf(at));) {
      const nearest = Object.hasOwn(at, 'constructor') && linked.get(at.constructor);
      if (nearest && (!isUnknown || nearest.plan.options.ignoreUnknownSubTypes)) return nearest;
      if (nearest) {
        const base = nearest.plan.name;
        throw new Fault(
          'UNEXPECTED_SUBTYPE',
          `expected ${name}, got ${describe(value)}, which ${base} does not include. Link it with @ProtoInclude or @ProtoSubType, or set ignoreUnknownSubTypes on ${base}`,
        );
      }
      isUnknown = true;
    }
    return invalidValue(`an instance of ${name} or a plain object`, value);
  };
}

/** A class of a hierarchy, with the subtypes that its fields can name. */
interface Branch {
  readonly codec: ClassCodec;
  readonly subTypes: Map<number, { readonly wireTypes: number; readonly branch: Branch }>;
}

function branchOf(codec: ClassCodec, codecOf: CodecOf): Branch {
  const { subTypes, dialect } = ownLevel(codec.plan);
  return {
    codec,
    subTypes: new Map(
      subTypes.map((subType) => [
        subType.number,
        {
          wireTypes: wireTypesOf(subType, dialect),
          branch: branchOf(codecOf(subType.type), codecOf),
        },
      ]),
    ),
  };
}

interface Search {
  /** The deepest class that the look-ahead has met, even if it then failed. */
  deepest: ClassCodec;
}

/**
 * Looks ahead for the deepest class that a message names, so that the right object is made once,
 * wherever the subtype field sits. Reaching a class without subtypes ends the search, with true.
 */
function findClass(reader: Reader, endTag: number, branch: Branch, search: Search): boolean {
  for (let tag; (tag = reader.nextTag(endTag)) !== NO_TAG;) {
    const subType = branch.subTypes.get(tag >>> 3);
    if (!subType || !accepts(subType.wireTypes, tag)) {
      skipField(reader, tag);
      continue;
    }
    const { codec, subTypes } = subType.branch;
    const isLeaf = subTypes.size === 0;
    if (isLeaf || codec.plan.levels.length > search.deepest.plan.levels.length)
      search.deepest = codec;
    if (isLeaf || reader.body(tag, findClass, subType.branch, search)) return true;
  }
  return false;
}

/** Reads a message that is declared as the class of `declared` as the subtype that it names. */
export function hierarchyReader(declared: ClassCodec, codecOf: CodecOf): ReadBody {
  const root = branchOf(codecOf(declared.plan.levels[0].type), codecOf);
  // Most messages start with the one-byte tag of a class without subtypes, which settles it.
  const leaves = Array.from({ length: 128 }, (_, tag) => {
    const subType = root.subTypes.get(tag >>> 3);
    const isLeaf = subType && accepts(subType.wireTypes, tag) && subType.branch.subTypes.size === 0;
    return isLeaf && isWithin(subType.branch.codec.plan, declared.plan)
      ? subType.branch.codec
      : undefined;
  });
  return (reader, endTag, existing) => {
    const { pos, end, depthLeft } = reader;
    const leaf = existing === undefined && pos < end && leaves[reader.bytes[pos]];
    if (leaf) return leaf.readExact(reader, endTag, undefined);
    const search = { deepest: root.codec };
    try {
      findClass(reader, endTag, root, search);
    } catch (error) {
      // The read proper meets the same fault, and knows which member it is in.
      if (!(error instanceof Fault)) throw error;
      if (isWithin(declared.plan, search.deepest.plan)) search.deepest = declared;
    }
    const named = search.deepest;
    reader.pos = pos;
    reader.end = end;
    reader.depthLeft = depthLeft;
    const expected =
      existing === undefined
        ? declared
        : declared.route(existing, (existing as object).constructor);
    if (existing !== undefined && isWithin(expected.plan, named.plan)) {
      return expected.readExact(reader, endTag, existing);
    }
    if (!isWithin(named.plan, expected.plan)) {
      const reason = `expected ${expected.plan.name}, but the message holds ${named.plan.name}`;
      reader.fail('UNEXPECTED_SUBTYPE', `${reason}. Read it as ${root.codec.plan.name}`);
    }
    return named.readExact(
      reader,
      endTag,
      existing && upgrade(existing, expected.plan, named.plan),
    );
  };
}

/** An object cannot change its class, so merging a subtype into it continues in a copy. */
function upgrade(source: object, from: ClassPlan, to: ClassPlan): object {
  const target = construct(to);
  absentValueSetter(withGuardsOf(to, target))(target);
  for (const member of membersOf(withGuardsOf(from, source))) {
    const value = askGuard(member, source) === false ? undefined : getMember(member, source);
    if (value === undefined || (value === null && !member.writesNull)) continue;
    setMember(member, target, value);
    if (member.setsSpecified) (target as Properties)[member.specifiedKey!] = true;
  }
  copyUnknownFields(source, target);
  return target;
}
