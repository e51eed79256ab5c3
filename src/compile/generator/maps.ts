import { setEntry } from '../../plan/access.js';
import {
  checkedCollection,
  entryCost,
  refuseNull,
  refuseNullKey,
  withinEntry,
} from '../../plan/collections.js';
import { isNumberOnWire, type MapPlan, type Omission, type ValuePlan } from '../../plan/plan.js';
import { ownTag } from '../../plan/wire-types.js';
import type { Dialect } from '../../types/options.js';
import { make } from '../../types/recipes.js';
import { NO_TAG } from '../../wire/tags.js';
import { composeEntryReader } from '../composed/values.js';
import { lazily } from '../context.js';
import {
  enter,
  tagAhead,
  viaReader,
  whileRepeated,
  type Case,
  type FieldReaderSource,
} from './field-readers.js';
import { reserve, type FieldWriterSource } from './field-writers.js';
import type { InlineMap, InlineValue } from './shapes.js';
import { js, type Code } from './source.js';

export function writeMap(
  source: FieldWriterSource,
  number: number,
  plan: MapPlan,
  dialect: Dialect,
): Code {
  const { refer } = source;
  const part = (partNumber: number, value: ValuePlan, isOmitted: Omission): Code =>
    js`${isOmitted && js`if (${source.isKept(value, isOmitted)}) `}{
        ${isNumberOnWire(value) && reserve(1)}
        ${source.field(partNumber, value, dialect)}
      }`;
  const isMap = plan.container === 'map';
  const entry = js`try {
      value = key;
      if (value == null) ${refer(refuseNullKey)}(value);
      ${part(1, plan.key, plan.isKeyOmitted)}
      value = ${isMap ? js`entry[1]` : js`entries[key]`};
      if (value == null) ${refer(refuseNull)}(value);
      ${part(2, plan.value, plan.isValueOmitted)}
    } catch (error) {
      throw ${refer(withinEntry)}(error, key);
    }`;
  const loop = isMap
    ? js`if (entries.size !== 0) for (const entry of entries) {\nconst key = entry[0];`
    : js`for (const key of Object.keys(entries)) {`;
  return js`const entries = ${isMap && js`value instanceof Map ? value : `}${refer(checkedCollection)}(${refer(plan)}, value);
      ${loop}
        ${reserve(1)}
        ${source.framed(number, plan, entry)}
      }`;
}

/** Entries of a key and then a value are read here. The composed reader finishes any other. */
export function readMap(
  source: FieldReaderSource,
  number: number,
  plan: InlineMap,
  existing: Code,
  dialect: Dialect,
): Case {
  const { refer } = source;
  const part = (partNumber: number, value: InlineValue, target: Code): Code => {
    const { isNext, skip } = tagAhead(ownTag(partNumber, value));
    return js`if (${isNext}) {
        ${[skip, source.value(partNumber, value)]}
        ${target} = value;
      }`;
  };
  const finishEntry = make(lazily, composeEntryReader, plan, dialect, source.codecOf);
  const entry = js`let key, mapped;
      reader.pos = pos;
      reader.claim(${entryCost(plan)});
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
    body: js`${[source.collection(plan, existing), whileRepeated(tag, entry)]}\nvalue = items;`,
  };
}
