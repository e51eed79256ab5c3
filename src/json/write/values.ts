import { invalidValue, withinItem } from '../../errors/fault.js';
import { checkedCollection, refuseNull } from '../../plan/collections.js';
import {
  holdsExactly,
  holdsNull,
  type BoxedPlan,
  type ListPlan,
  type ValuePlan,
} from '../../plan/plan.js';
import { toWire } from '../../types/conversions.js';
import type { Dialect } from '../../types/options.js';
import { leafOf } from '../leaves/leaf.js';
import { plainListCopier } from '../leaves/plain-lists.js';
import { kindNamesOf } from '../names.js';
import type { WriteContext, WriteJson } from './context.js';
import { mapWriter } from './maps.js';

export function valueWriter(plan: ValuePlan, dialect: Dialect, context: WriteContext): WriteJson {
  const { snapshot, style } = context;
  switch (plan.kind) {
    case 'scalar':
    case 'builtIn':
      return leafOf(plan, { ...style, isDotNet: dialect !== 'standard' }).toJson;
    case 'message': {
      const writer = context.classWriterOf(snapshot.compiler.codecOf(plan.type, plan.level));
      return (value, writing) => writer.write(value, writing);
    }
    case 'surrogate': {
      const write = valueWriter(plan.wire, dialect, context);
      return (value, writing) => write(toWire(plan, value), writing);
    }
    case 'wrapper': {
      const write = valueWriter(plan.inner, dialect, context);
      return (value, writing) => (value == null ? null : write(value, writing));
    }
    case 'boxed':
      return boxedWriter(plan, dialect, context);
    case 'list':
      return listWriter(plan, dialect, context);
    case 'map':
      return mapWriter(plan, dialect, context);
  }
}

function boxedWriter(plan: BoxedPlan, dialect: Dialect, context: WriteContext): WriteJson {
  const names = kindNamesOf(plan, context.snapshot.planner);
  const writers = plan.layout.map(({ value }) => valueWriter(value, dialect, context));
  const expected = `a boxed value that is exactly one of ${names.join(', ')}`;
  return (value, writing) => {
    if (value == null) return null;
    const index = plan.layout.findIndex((kind) => holdsExactly(kind.value, value));
    if (index < 0) invalidValue(expected, value, '. Give it a number in objectOf()');
    return { [names[index]]: writers[index](value, writing) };
  };
}

function listWriter(plan: ListPlan, dialect: Dialect, context: WriteContext): WriteJson {
  const write = valueWriter(plan.item, dialect, context);
  const takesNull = holdsNull(plan.item);
  const copyPlain = plainListCopier(plan.item);
  return (list, writing) => {
    const checked = checkedCollection(plan, list) as unknown[];
    const copy = plan.container === 'array' && copyPlain?.(checked);
    if (copy) return copy;
    const jsons = [...checked];
    let index = 0;
    try {
      for (; index < jsons.length; index++) {
        const item = jsons[index];
        if (item == null && !takesNull) refuseNull(item);
        jsons[index] = write(item, writing);
      }
    } catch (error) {
      throw withinItem(error, index);
    }
    return jsons;
  };
}
