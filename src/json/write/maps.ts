import { Fault } from '../../errors/fault.js';
import type { Properties } from '../../plan/access.js';
import {
  checkedCollection,
  refuseNull,
  refuseNullKey,
  withinEntry,
} from '../../plan/collections.js';
import { holdsNull, type MapPlan } from '../../plan/plan.js';
import type { Dialect } from '../../types/options.js';
import { isTextKey, keyToText } from '../map-keys.js';
import { RecordBuilder } from '../tree.js';
import type { WriteContext, WriteJson, Writing } from './context.js';

/** Takes an entry whose key is JSON already. */
type AddEntry = (keyJson: never, value: unknown) => unknown;

/** An object, or where the keys have no text, a list of `{ key, value }`. */
export function mapWriter(plan: MapPlan, dialect: Dialect, context: WriteContext): WriteJson {
  const isObject = isTextKey(plan.key);
  const writeKey = isObject
    ? keyToText(plan.key, { ...context.style, isDotNet: dialect !== 'standard' })
    : context.writerOf(plan.key, dialect);
  const writeValue = context.writerOf(plan.value, dialect);
  const takesNull = holdsNull(plan.value);
  const keyType = plan.key.kind === 'scalar' && !plan.key.enum ? plan.key.typeName : '';
  const hasIntegerKeys = /\d$/.test(keyType);
  // Two Dates of one instant are two keys in a Map, and one in JSON.
  const mayCollide = isObject && !hasIntegerKeys && keyType !== 'string';

  const forEachEntry = (map: unknown, writing: Writing, add: AddEntry): void => {
    const checked = checkedCollection(plan, map);
    const seen = mayCollide ? new Set() : undefined;
    const visit = (value: unknown, key: unknown): void => {
      try {
        if (key == null) refuseNullKey(key);
        if (value == null && !takesNull) refuseNull(value);
        const keyJson = writeKey(key, writing);
        if (seen?.has(keyJson))
          throw new Fault('INVALID_VALUE', 'the map has two equal keys. Remove one');
        seen?.add(keyJson);
        add(keyJson as never, value);
      } catch (error) {
        throw withinEntry(error, key);
      }
    };
    if (plan.container === 'map') (checked as Map<unknown, unknown>).forEach(visit);
    else for (const key of Object.keys(checked)) visit((checked as Properties)[key], key);
  };

  return (map, writing) => {
    const { stringifier } = writing;
    if (!isObject) {
      const pairs: unknown[] = [];
      forEachEntry(map, writing, (key, value) =>
        pairs.push({ key, value: writeValue(value, writing) }),
      );
      return pairs;
    }
    if (!stringifier || plan.container === 'record') {
      const builder = new RecordBuilder();
      forEachEntry(map, writing, (key, value) => builder.add(key, writeValue(value, writing)));
      return builder.finish();
    }
    let text = '';
    const { partCount } = stringifier;
    forEachEntry(map, writing, (key, value) => {
      const valueText = stringifier.textOf(writeValue(value, writing), partCount);
      text = stringifier.append(text, hasIntegerKeys ? `"${key}"` : JSON.stringify(key), valueText);
    });
    return stringifier.close(text);
  };
}
