import { describe } from '../../errors/describe.js';
import { invalidModel } from '../../errors/errors.js';
import { checkIsClass } from '../../model/meta-type.js';
import { shortLivedClasses } from '../../model/roots.js';
import type { Class } from '../../types/expressions.js';
import { isThunk } from '../../types/source-text.js';
import { Part } from './part.js';
import type { OnlyMembers, Picked, PickShape } from './pick-types.js';

/**
 * A type that reads only some members of a contract, and skips the rest. Its values are no
 * instances of the contract and cannot be written. No callback of the contract runs.
 * @example const Titles = pick(Catalog, { shelves: { books: { title: true } } });
 */
export function pick<T extends object, const Shape extends PickShape<T>>(
  type: Class<T>,
  // The second type takes nothing. Without it, TypeScript 5.2 reads each `true` as a boolean.
  shape: (Shape & OnlyMembers<T, Shape>) | ([Shape] extends [never] ? Shape : never),
): { new (): Picked<T, Shape>; readonly prototype: Picked<T, Shape> } {
  checkIsClass(type, 'pick()');
  if (isThunk(type)) invalidModel(describe(type), 'pick() takes a class');
  const picked = Part.of(type, shape).classFor(type);
  if (shortLivedClasses.has(type)) shortLivedClasses.add(picked);
  return picked as never;
}
