import { isPlainObject } from '../errors/describe.js';
import { Fault } from '../errors/fault.js';
import { ownLevel, subClassesOf, type ClassPlan } from '../plan/plan.js';
import { accepts, mayBeSubType, wireTypesOf } from '../plan/wire-types.js';
import type { ReadBody, Reader } from '../wire/reader.js';
import { skipField } from '../wire/skip.js';
import { NO_TAG } from '../wire/tags.js';
import type { ClassCodec, CodecOf } from './context.js';
import { copyAs } from './ownership.js';

/** Whether `plan` is the class of `base`, or is linked below it. */
const isWithin = (plan: ClassPlan, base: ClassPlan): boolean =>
  plan.levels[base.levels.length - 1]?.type === base.type;

export function isInHierarchy(plan: ClassPlan): boolean {
  return subClassesOf(plan.levels[0]).length > 0;
}

/** A class of a hierarchy, with the subtypes that its fields can name. */
interface Branch {
  readonly codec: ClassCodec;
  readonly subTypes: Map<number, { readonly wireTypes: number; readonly branch: Branch }>;
  /** What an unknown subtype of this class reads as. An abstract class may borrow its base's. */
  readonly forUnknown: ClassCodec | undefined;
}

function branchOf(codec: ClassCodec, codecOf: CodecOf, inherited?: ClassCodec): Branch {
  const { subTypes, dialect, unknownSubType } = ownLevel(codec.plan);
  const nearest = unknownSubType ? codecOf(unknownSubType) : inherited;
  return {
    codec,
    subTypes: new Map(
      subTypes.map((subType) => [
        subType.number,
        {
          wireTypes: wireTypesOf(subType, dialect),
          branch: branchOf(codecOf(subType.type), codecOf, nearest),
        },
      ]),
    ),
    forUnknown: unknownSubType || codec.plan.options.isAbstract ? nearest : undefined,
  };
}

const isLeaf = ({ subTypes, forUnknown }: Branch): boolean => subTypes.size === 0 && !forUnknown;

interface Search {
  /** The deepest class that the look-ahead has met, even if it then failed. */
  deepest: ClassCodec;
  /** The class for an unknown subtype, if the message of `deepest` has a field that may be one. */
  forUnknown?: ClassCodec;
}

/**
 * Looks ahead for the deepest class that a message names, so that the right object is made once,
 * wherever the subtype field sits. Reaching a class without subtypes ends the search, with true.
 */
function findClass(reader: Reader, endTag: number, branch: Branch, search: Search): boolean {
  for (let tag; (tag = reader.nextTag(endTag)) !== NO_TAG;) {
    const subType = branch.subTypes.get(tag >>> 3);
    if (!subType || !accepts(subType.wireTypes, tag)) {
      const { codec, forUnknown } = branch;
      if (forUnknown && codec === search.deepest && mayBeSubType(ownLevel(codec.plan), tag)) {
        search.forUnknown = forUnknown;
      }
      skipField(reader, tag);
      continue;
    }
    const { codec } = subType.branch;
    const isLast = isLeaf(subType.branch);
    if (isLast || codec.plan.levels.length > search.deepest.plan.levels.length) {
      search.deepest = codec;
      search.forUnknown = undefined;
    }
    if (isLast || reader.body(tag, findClass, subType.branch, search)) return true;
  }
  return false;
}

/** Reads a message that is declared as the class of `declared` as the subtype that it names. */
export function hierarchyReader(declared: ClassCodec, codecOf: CodecOf): ReadBody {
  const root = branchOf(codecOf(declared.plan.levels[0].type), codecOf);
  // Most messages start with the one-byte tag of a class without subtypes, which settles it.
  const leaves = Array.from({ length: 128 }, (_, tag) => {
    const subType = root.subTypes.get(tag >>> 3);
    const settles = subType && accepts(subType.wireTypes, tag) && isLeaf(subType.branch);
    return settles && isWithin(subType.branch.codec.plan, declared.plan)
      ? subType.branch.codec
      : undefined;
  });
  return (reader, endTag, existing) => {
    const { pos, end, depthLeft } = reader;
    const leaf = existing === undefined && pos < end && leaves[reader.bytes[pos]];
    if (leaf) return leaf.readExact(reader, endTag, undefined);
    const search: Search = { deepest: root.codec, forUnknown: undefined };
    try {
      findClass(reader, endTag, root, search);
    } catch (error) {
      // The read proper meets the same fault, and knows which member it is in.
      if (!(error instanceof Fault)) throw error;
      if (isWithin(declared.plan, search.deepest.plan)) search.deepest = declared;
    }
    reader.pos = pos;
    reader.end = end;
    reader.depthLeft = depthLeft;
    const expected =
      existing === undefined ||
      isPlainObject(existing) ||
      existing?.constructor === declared.plan.type
        ? declared
        : declared.route(existing, (existing as object).constructor);
    // Where the class is known to be another, an unknown field is only that.
    const { deepest, forUnknown } = search;
    const named = forUnknown && isWithin(forUnknown.plan, expected.plan) ? forUnknown : deepest;
    if (existing !== undefined && isWithin(expected.plan, named.plan)) {
      return expected.readExact(reader, endTag, existing);
    }
    if (!isWithin(named.plan, expected.plan)) {
      const reason = `expected ${expected.plan.name}, but the message holds ${named.plan.name}`;
      reader.fail('UNEXPECTED_SUBTYPE', `${reason}. Read it as ${root.codec.plan.name}`);
    }
    // An object cannot change its class, so merging a subtype into it continues in a copy.
    return named.readExact(reader, endTag, existing && copyAs(existing, expected.plan, named.plan));
  };
}
