import { describe } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import { invalidValue } from '../errors/fault.js';
import { ProtoType, type TypeExpression, type ValueOf } from '../types/expressions.js';
import { declare } from './registry.js';

/** .NET keeps the items after these in a tuple of their own. */
const DIRECT_ITEMS = 7;

/**
 * An array of a fixed length, as C#'s tuples and `KeyValuePair`. Zeros are written, and dates and
 * decimals take the level of the member that holds the tuple.
 * @example tupleOf(['string', 'int32'])
 */
export function tupleOf<const Types extends readonly TypeExpression[]>(
  types: Types,
): ProtoType<{ -readonly [Index in keyof Types]: ValueOf<Types[Index]> }> {
  if (!Array.isArray(types) || types.length === 0) {
    invalidModel(
      describe(types),
      "tupleOf takes a list of types, as in tupleOf(['string', 'int32'])",
    );
  }
  const { length } = types;
  const keys = types.slice(0, DIRECT_ITEMS).map((_, index) => `item${index + 1}`);
  const hasRest = length > DIRECT_ITEMS;
  class Tuple {
    [key: string]: unknown;
  }
  const declaration = declare(Tuple);
  declaration.options = { name: 'Tuple', isAutoTuple: true };
  const add = (key: string, type: TypeExpression): unknown =>
    declaration.members.push({ number: declaration.members.length + 1, key, type, options: {} });
  keys.forEach((key, index) => add(key, types[index]));
  if (hasRest) add('rest', tupleOf(types.slice(DIRECT_ITEMS)));

  const toWire = (items: unknown): Tuple => {
    if (!Array.isArray(items) || items.length !== length) {
      const found = Array.isArray(items) ? ` of ${items.length}` : '';
      invalidValue(`an Array of ${length} items`, items, found);
    }
    const tuple = new Tuple();
    keys.forEach((key, index) => (tuple[key] = items[index]));
    if (hasRest) tuple.rest = items.slice(DIRECT_ITEMS);
    return tuple;
  };
  const fromWire = (tuple: Tuple): unknown[] => {
    const items = keys.map((key) => tuple[key]);
    if (!hasRest) return items;
    return items.concat(tuple.rest ?? Array.from({ length: length - DIRECT_ITEMS }));
  };
  const conversion = { toWire, fromWire, isTuple: true };
  return new ProtoType({ kind: 'surrogate', wire: Tuple, conversion, isTuple: true });
}
