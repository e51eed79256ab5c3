import { isPlainObject } from '../errors/describe.js';
import { Fault } from '../errors/fault.js';
import { ownLevel, type ClassPlan } from '../plan/plan.js';
import { accepts, wireTypesOf } from '../plan/wire-types.js';
import type { ReadBody, Reader } from '../wire/reader.js';
import { skipField } from '../wire/skip.js';
import { NO_TAG } from '../wire/tags.js';
import type { ClassCodec, CodecOf } from './context.js';
import { copyAs } from './ownership.js';

/** Whether `plan` is the class of `base`, or is linked below it. */
const isWithin = (plan: ClassPlan, base: ClassPlan): boolean =>
  plan.levels[base.levels.length - 1]?.type === base.type;

export function isInHierarchy(plan: ClassPlan): boolean {
  return plan.levels[0].subTypes.length > 0;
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
      existing === undefined ||
      isPlainObject(existing) ||
      existing?.constructor === declared.plan.type
        ? declared
        : declared.route(existing, (existing as object).constructor);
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
