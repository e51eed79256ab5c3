import { setEntry } from '../../plan/access.js';
import { arrayToFill, collectionToRead, entryCost, withinEntry } from '../../plan/collections.js';
import { sizeOfEntry } from '../../plan/footprint.js';
import {
  isMergeable,
  isNumberOnWire,
  type ListPlan,
  type MapPlan,
  type ScalarPlan,
  type ValuePlan,
} from '../../plan/plan.js';
import { ownTag } from '../../plan/wire-types.js';
import type { Dialect } from '../../types/options.js';
import { make } from '../../types/recipes.js';
import { countPacked, countRun } from '../../wire/count.js';
import { GROWING_SLOT, sizeOfGrowth, sizeOfSlots, SLOT } from '../../wire/sizes.js';
import { LENGTH, NO_TAG, tagOf, VARINT } from '../../wire/tags.js';
import { extendTypedArray, isWideTypedArray } from '../composed/typed-arrays.js';
import { composeEntryReader } from '../composed/values.js';
import type { CodecOf } from '../context.js';
import { lazily } from '../context.js';
import { claim, enter, inBody, spend, tagAhead, viaReader, whileRepeated } from './cursor.js';
import { readFixedItems, readScalar, readVarintPair } from './fast-paths.js';
import { isInline, isInlineList, isInlineMap, type InlineMap, type InlineValue } from './inline.js';
import { js, type Code, type Refer } from './source.js';

const LARGE_INPUT = 2 ** 20;

/** Whether a packed list of `count` varints is long, with items of both one and two bytes. */
const PAIRS_PAY = js`count > 8 && reader.view && reader.end - pos > count && reader.end - pos <= 2 * count`;

/** What to do after one of these tags. */
export interface Case {
  readonly tags: readonly number[];
  readonly body: Code;
  /** Whether the body reads `tag`, which a case that falls into this one then has to set. */
  readonly readsTag?: true;
}

/**
 * The source that reads a field into `value`, from `bytes` between `pos` and `end`. A collection
 * is filled in `items`, and `item` is the index for an error.
 */
export class FieldReaderSource {
  /** `mayPresize` says that nothing else can refer to an empty list, so another may replace it. */
  constructor(
    protected readonly refer: Refer,
    protected readonly codecOf: CodecOf,
    private readonly mayPresize: boolean,
  ) {}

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

  private value(number: number, plan: InlineValue, existing?: Code): Code {
    const { refer } = this;
    if (plan.kind === 'scalar') return readScalar(refer, plan.codec);
    const read =
      plan.kind === 'message'
        ? js`${refer(this.codecOf(plan.type, plan.level))}.read`
        : js`${refer(plan.codec)}.readBody`;
    const target = (isMergeable(plan) && existing) || js`undefined`;
    return inBody(
      ownTag(number, plan),
      (endTag) => js`value = ${read}(reader, ${endTag}, ${target});`,
    );
  }

  /** Puts what is filled in `items`. The usual kinds need no call. */
  private collection(plan: ListPlan | MapPlan, existing: Code): Code {
    const { refer } = this;
    const isArray = plan.container === 'array';
    const isUsual = isArray
      ? js`if (!Array.isArray((items ??= []))) `
      : plan.container === 'map' && js`if (!(items instanceof Map)) `;
    const fill = isArray
      ? js`${refer(arrayToFill)}(`
      : js`${refer(collectionToRead)}(reader, ${refer(plan)}, `;
    return js`items = ${existing};
      ${isUsual}{
        reader.pos = pos;
        items = ${fill}items);
      }`;
  }

  // A list of the right length is faster to fill than a growing one, and a third of its size.
  // Only `new` gives it an allocation site. That learns that numbers are doubles, which saves
  // converting, and that a large message's lists last, which halves the time to read it on Node 26.
  // Elsewhere V8 would take a few lists that last as a reason to put all in the old heap.
  private makeRoom(count: Code | false, growing?: Code, isFixedSize = false): Code {
    const grow = js`reader.spend(${this.refer(sizeOfGrowth)}(item)${growing});`;
    if (!count || !this.mayPresize) return grow;
    return js`if (item === 0 && !merging) {
      ${count.text !== 'count' && js`count = ${count};`}
      reader.spend(${sizeOfSlots(0)} + ${SLOT} * count);
      items = ${!isFixedSize && js`reader.limit < ${LARGE_INPUT} ? Array(count) : `}new Array(count);
    } else {
      ${grow}
    }`;
  }

  private run(number: number, plan: ListPlan, item: InlineValue, existing: Code): Case {
    const tag = ownTag(number, item);
    const isCounted = tag < 2 ** 14 && (tag & 7) === LENGTH;
    const counted = item.kind !== 'message' && js`reader.pos = pos;\n${claim(1)}`;
    const grown = js`if (item >= items.length) reader.spend(${GROWING_SLOT});`;
    return {
      tags: [tag],
      body: js`${this.collection(plan, existing)}
        item = items.length;
        ${this.makeRoom(isCounted && js`${this.refer(countRun)}(reader, pos, ${tag})`)}
        ${whileRepeated(tag, js`${[counted, grown, this.value(number, item)]}\nitems[item++] = value;`)}
        item = -1;
        value = items;`,
    };
  }

  private packed(number: number, plan: ListPlan, { codec }: ScalarPlan, existing: Code): Case {
    const { refer } = this;
    const pair = plan.packed && readVarintPair(refer, codec);
    const open =
      plan.container === 'array'
        ? js`reader.claim(count);
          item = items.length;
          ${this.makeRoom(js`count`, js` + ${GROWING_SLOT} * count`, codec.wireType !== VARINT)}`
        : js`items = ${refer(extendTypedArray)}(reader, ${refer(plan.container)}, items, count);
          item = items.length - count;`;
    return {
      tags: [tagOf(number, LENGTH)],
      body: js`${[this.collection(plan, existing), enter()]}
        count = ${refer(countPacked)}(reader, ${codec.wireType});
        ${open}
        pos = reader.pos;
        ${readFixedItems(codec)}
        ${pair && js`count = ${PAIRS_PAY} ? item + count - 1 : 0;`}
        for (const { end${pair && js`, limit, view`} } = reader; pos < end; item++) {
          ${pair}
          ${readScalar(refer, codec)}
          items[item] = value;
        }
        reader.end = end;
        item = -1;
        value = items;`,
    };
  }

  /** Entries of a key and then a value are read here. The composed reader finishes any other. */
  private map(number: number, plan: InlineMap, existing: Code, dialect: Dialect): Case {
    const { refer } = this;
    const part = (partNumber: number, value: InlineValue, target: Code): Code => {
      const { isNext, skip } = tagAhead(ownTag(partNumber, value));
      return js`if (${isNext}) {
        ${[skip, this.value(partNumber, value)]}
        ${target} = value;
      }`;
    };
    const finishEntry = make(lazily, composeEntryReader, plan, dialect, this.codecOf);
    const entry = js`let key, mapped;
      reader.pos = pos;
      ${[claim(entryCost(plan)), spend(sizeOfEntry(plan))]}
      ${enter()}
      pos = reader.pos;
      try {
        const end = reader.end;
        ${[part(1, plan.key, js`key`), part(2, plan.value, js`mapped`)]}
      } catch (error) {
        throw ${refer(withinEntry)}(error, key);
      }
      if (pos === reader.end && key !== undefined && mapped !== undefined) {
        ${plan.container === 'map' ? js`items.set(` : js`${refer(setEntry)}(items, `}key, mapped);
      } else {
        ${viaReader(js`${refer(finishEntry)}(reader, ${NO_TAG}, items, key, mapped);`)}
      }
      reader.end = end;`;
    const tag = ownTag(number, plan);
    return {
      tags: [tag],
      body: js`${[this.collection(plan, existing), whileRepeated(tag, entry)]}\nvalue = items;`,
    };
  }
}
