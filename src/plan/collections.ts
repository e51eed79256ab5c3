import { describe, isBuiltIn, isPlainObject } from '../errors/describe.js';
import { Fault, invalidValue, within } from '../errors/fault.js';
import { checkAttached } from '../wire/bytes.js';
import type { Reader } from '../wire/reader.js';
import { sizeOf } from '../wire/sizes.js';
import type { ListPlan, MapPlan } from './plan.js';

// V8 would take one `[]` here for the origin of every list, and age them all if a few live long.
const NO_ITEMS: readonly unknown[] = [];

export const emptyArray = (): unknown[] => NO_ITEMS.slice();

export function emptyCollection({ container }: Pick<ListPlan | MapPlan, 'container'>): object {
  if (container === 'array') return emptyArray();
  if (container === 'record') return {};
  if (container === 'set') return new Set();
  return container === 'map' ? new Map() : new container(0);
}

export function emptyOf(container: (ListPlan | MapPlan)['container']): () => object {
  const plan = { container };
  return () => emptyCollection(plan);
}

export const checkedArray = (value: unknown, role = ''): unknown[] =>
  Array.isArray(value) ? value : invalidValue(`an Array${role}`, value);

export const arrayToFill = (existing: unknown): unknown[] =>
  checkedArray(existing ?? emptyArray(), ' to read into');

/** Refuses a value that is not the plan's kind of collection. `role` goes into the message. */
export function checkedCollection(
  { container }: ListPlan | MapPlan,
  value: unknown,
  role = '',
): object {
  if (container === 'record') {
    return isPlainObject(value) ? value : invalidValue(`a plain object${role}`, value);
  }
  if (container === 'array') return checkedArray(value, role);
  const type = container === 'set' ? Set : container === 'map' ? Map : container;
  if (isBuiltIn<object>(value, type)) {
    return ArrayBuffer.isView(value) ? checkAttached(value) : value;
  }
  return invalidValue(`${type.name[0] === 'I' ? 'an' : 'a'} ${type.name}${role}`, value);
}

/** What a field's items go into. A collection of another kind could drop them without an error. */
export function collectionToFill(plan: ListPlan | MapPlan, existing: unknown): object {
  return existing === undefined
    ? emptyCollection(plan)
    : checkedCollection(plan, existing, ' to read into');
}

/** As `collectionToFill`, for a reader that counts its memory. */
export function collectionToRead(
  reader: Reader,
  plan: ListPlan | MapPlan,
  existing: unknown,
): object {
  const collection = collectionToFill(plan, existing);
  if (existing === undefined) reader.spend(sizeOf(collection));
  return collection;
}

export function refuseNull(value: unknown): never {
  const reason = `a collection cannot hold ${value}. Remove it, or set nullWrappedValue: true`;
  throw new Fault('INVALID_VALUE', reason);
}

export const refuseNullKey = (key: unknown): never => invalidValue('a map key', key);

export const withinEntry = (error: unknown, key: unknown): unknown =>
  within(error, `[${key === undefined ? '?' : describe(key)}]`);

/**
 * What an entry counts towards `maxElements`. V8 takes seconds for each property of an object
 * beyond 2^23, so the default limit has to stop a record at half as many entries as a Map.
 */
export const entryCost = (plan: MapPlan): number => (plan.container === 'record' ? 2 : 1);
