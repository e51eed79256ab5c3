import { js, property } from '../../compile/generator/source.js';
import { isPlainObject } from '../../errors/describe.js';
import { ModelError } from '../../errors/errors.js';
import type { TypeModel } from '../../model/type-model.js';
import { isService } from '../../service/service.js';
import { ProtoType, type Class } from '../../types/expressions.js';
import { isReference } from '../../types/source-text.js';
import { typedArrayItem } from '../../types/typed-arrays.js';
import type { Export } from './print-module.js';

const step = (key: string): string => property(js``, key).text;

/** What `() => Name` stands for. Calling any other function of the user's could have effects. */
const referenced = (value: unknown): unknown =>
  typeof value === 'function' && isReference(value) ? value() : value;

/** The contracts, the other types and the messages of services among the exports, each once. */
export function findRoots(exported: readonly Export[], model: TypeModel): Export[] {
  const { planner } = model.catalog.current();
  const roots = new Map<unknown, Export>();
  const add = (root: Export): unknown => roots.has(root.value) || roots.set(root.value, root);
  const isContract = (value: unknown): boolean =>
    typeof value === 'function' && !!planner.contractOptions(value as Class);

  // A string or a list may be exported for any other purpose, and is a type only if it plans.
  const isType = (value: unknown): boolean => {
    if (value instanceof ProtoType || isContract(value)) return true;
    if (Array.isArray(value)) {
      const [item] = value as unknown[];
      return value.length === 1 && !Array.isArray(item) && isType(referenced(item));
    }
    const mayBeType =
      typeof value === 'string' || (typeof value === 'function' && !!typedArrayItem(value));
    try {
      return mayBeType && !!planner.planRoot(value, 'the root type');
    } catch (error) {
      if (error instanceof ModelError) return false;
      throw error;
    }
  };

  const namespaces = new Set<unknown>();
  const visit = (found: Export): void => {
    const { value, path = '' } = found;
    if (isType(value)) {
      add(found);
    } else if (isService(value)) {
      for (const [key, method] of Object.entries(value.methods)) {
        for (const part of ['request', 'response'] as const) {
          add({ ...found, value: method[part], path: `${path}.methods${step(key)}.${part}` });
        }
      }
    } else if (isPlainObject(value) && !namespaces.has(value)) {
      // As from `export * as shop`. Other objects hold no contracts, and add nothing.
      namespaces.add(value);
      for (const [key, inner] of Object.entries(value)) {
        if (isContract(inner) || isPlainObject(inner))
          visit({ ...found, value: inner, path: path + step(key) });
      }
    }
  };
  // A contract keeps the name that it is exported by, if it has one.
  exported.filter(({ value }) => isContract(value)).forEach(add);
  exported.forEach(visit);
  return [...roots.values()];
}
