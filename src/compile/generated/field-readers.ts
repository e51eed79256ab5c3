import { setEntry } from '../../plan/access.js';
import { collectionToFill } from '../../plan/collections.js';
import {
  isMergeable,
  isNumberOnWire,
  type ListPlan,
  type MapPlan,
  type ScalarPlan,
  type ValuePlan,
} from '../../plan/plan.js';
import type { Dialect } from '../../types/options.js';
import { countPacked, countRun } from '../../wire/count.js';
import { LENGTH, NO_TAG, tagOf } from '../../wire/tags.js';
import { entryCost, entryReader, withinEntry } from '../composed/maps.js';
import { extendTypedArray, isWideTypedArray } from '../composed/typed-arrays.js';
import { composeField } from '../composed/values.js';
import type { CodecOf } from '../context.js';
import { readFixedItems, readScalar } from './fast-paths.js';
import {
  bytesOfTag,
  isInline,
  isInlineList,
  isInlineMap,
  lazily,
  ownTag,
  type InlineMap,
  type InlineValue,
} from './shapes.js';
import { js, Scope, type Code, type Fragment } from './source.js';

/** What to do after one of these tags. */
export interface Case {
  readonly tags: readonly number[];
  readonly body: Code;
}

/** Runs code that takes the position from the reader and not from `p`. */
export const viaReader = (code: Code): Code => js`{ r.pos = p; ${code} p = r.pos; }`;

/** An expression that steps over the next tag if it is this one. */
export function takeTag(tag: number): Code {
  const tests = bytesOfTag(tag).map((byte, index) => js` && b[p + ${index}] === ${byte}`);
  return js`p + ${tests.length} <= end${tests} && (p += ${tests.length}, true)`;
}

/**
 * The source that reads a value into `v`. `r` is the reader, `b` its bytes, `p` the position and
 * `end` that of the message; `l` is a list, `n` a count or a length, and `i` the item for an error.
 */
export class FieldReaderSource extends Scope {
  /** `mayPresize` says that nothing else can refer to an empty list, so another may replace it. */
  constructor(
    protected readonly codecOf: CodecOf,
    private readonly mayPresize: boolean,
  ) {
    super();
  }

  /** The case for the value's own tag comes first. Undefined for a value that stays composed. */
  protected field(
    number: number,
    plan: ValuePlan,
    existing: Code,
    dialect: Dialect,
  ): Case[] | undefined {
    if (isInline(plan))
      return [{ tags: [ownTag(number, plan)], body: this.value(number, plan, existing) }];
    if (isInlineMap(plan))
      return plan.group ? undefined : [this.map(number, plan, existing, dialect)];
    if (!isInlineList(plan)) return undefined;
    const { container, item, packed } = plan;
    if (container !== 'array') {
      return isWideTypedArray(container) && packed
        ? [this.packed(number, plan, item as ScalarPlan, existing)]
        : undefined;
    }
    const run = this.run(number, plan, item, existing);
    if (!isNumberOnWire(item)) return [run];
    const cases = [run, this.packed(number, plan, item, existing)];
    return packed ? cases.reverse() : cases;
  }

  private value(number: number, plan: InlineValue, existing: Code): Code {
    if (plan.kind === 'scalar') return readScalar(this, plan.codec);
    const isMessage = plan.kind === 'message';
    const read = isMessage
      ? js`${this.ref(this.codecOf(plan.type, plan.level))}.read`
      : this.ref(plan.codec.readBody);
    const call = js`v = ${read}(r, ${plan.group ? ownTag(number, plan) + 1 : NO_TAG}, ${isMergeable(plan) ? existing : js`undefined`});`;
    return plan.group ? viaReader(call) : js`${this.enter()} ${call} p = r.pos; r.end = end;`;
  }

  /** Entries of a key and then a value are read here. The composed reader finishes any other. */
  private map(number: number, plan: InlineMap, existing: Code, dialect: Dialect): Case {
    const part = (partNumber: number, value: InlineValue, target: Code): Code =>
      js`if (${takeTag(ownTag(partNumber, value))}) { ${this.value(partNumber, value, js`undefined`)} ${target} = v; }`;
    const finishEntry = lazily(() => {
      const [key, value] = [plan.key, plan.value].map((each, index) =>
        composeField(index + 1, each, dialect, this.codecOf),
      );
      return entryReader(plan, key, value, dialect);
    });
    const store =
      plan.container === 'map' ? js`l.set(key, value);` : js`${this.ref(setEntry)}(l, key, value);`;
    const tag = ownTag(number, plan);
    return {
      tags: [tag],
      body: js`${this.collection(plan, existing)}
do {
  let key, value;
  r.pos = p; r.claim(${entryCost(plan)}); ${this.enter()} p = r.pos;
  try {
    const end = r.end;
    ${part(1, plan.key, js`key`)}
    ${part(2, plan.value, js`value`)}
  } catch (error) { throw ${this.ref(withinEntry)}(error, key); }
  if (p === r.end && key !== undefined && value !== undefined) ${store}
  else ${viaReader(js`${this.ref(finishEntry)}(r, ${NO_TAG}, l, key, value);`)}
  r.end = end;
} while (${takeTag(tag)});
v = l;`,
    };
  }

  /** Puts what the items go into in `l`. An array, the usual case, needs no call. */
  private collection(plan: ListPlan | MapPlan, existing: Code): Code {
    const isArray = plan.container === 'array';
    const check = js`{ r.pos = p; l = ${this.ref(collectionToFill)}(${this.ref(plan)}, l); }`;
    return js`l = ${existing}; ${isArray && js`if (!Array.isArray(l ??= []))`} ${check}`;
  }

  /** Narrows the reader to the length-delimited body at `p`. */
  private enter(): Code {
    return js`if (p < end && (n = b[p]) < 128 && p + n < end) r.end = (r.pos = p + 1) + n; else { r.pos = p; r.enter(); }`;
  }

  // A list of the right length is faster to fill than a growing one, and a third of its size. Each
  // `new Array` also has an allocation site of its own, which learns what kind of items it gets.
  private presize(count: Code): Fragment {
    return this.mayPresize && js`if (i === 0 && !merging) l = new Array(${count});`;
  }

  private run(number: number, plan: ListPlan, item: InlineValue, existing: Code): Case {
    const tag = ownTag(number, item);
    const count = js`Math.min(${this.ref(countRun)}(b, p, end, ${tag}), r.elementsLeft)`;
    const presize = tag < 128 && (tag & 7) === LENGTH && this.presize(count);
    const claim = item.kind !== 'message' && js`r.pos = p; r.claim(1);`;
    return {
      tags: [tag],
      body: js`${this.collection(plan, existing)} i = l.length; ${presize}
do { ${claim} ${this.value(number, item, js`undefined`)} l[i++] = v; } while (${takeTag(tag)});
i = -1; v = l;`,
    };
  }

  private packed(number: number, plan: ListPlan, { codec }: ScalarPlan, existing: Code): Case {
    const { container } = plan;
    const open =
      container === 'array'
        ? js`r.claim(n); i = l.length; ${this.presize(js`n`)}`
        : js`l = ${this.ref(extendTypedArray)}(r, ${this.ref(container)}, l, n); i = l.length - n;`;
    return {
      tags: [tagOf(number, LENGTH)],
      body: js`${this.collection(plan, existing)} ${this.enter()} n = ${this.ref(countPacked)}(r, ${codec.wireType}); ${open} p = r.pos; ${readFixedItems(codec)}
for (const end = r.end; p < end; i++) { ${readScalar(this, codec)} l[i] = v; }
i = -1; r.end = end; v = l;`,
    };
  }
}
