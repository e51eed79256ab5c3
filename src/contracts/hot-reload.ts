import type { Class } from '../types/expressions.js';
import { ancestorsOf, type Declaration, type SubTypeDeclaration } from './declarations.js';

/** What a subclass keeps when its module runs again. A minified name is too short to show that. */
function identityOf(link: SubTypeDeclaration): unknown {
  const type = link.type as Class | undefined;
  if (!type?.prototype || type.name.length <= 2) return link;
  return [link.number, ...[type, ...ancestorsOf(type)].map(({ name }) => name)].join();
}

/** A base outlives the modules of its subclasses, each run of which links a new class to it. */
export function replaceReloaded(base: Declaration): void {
  const latest = new Map(base.subTypes.map((link) => [identityOf(link), link.type]));
  base.subTypes = base.subTypes.filter((link) => {
    const isLatest = Object.is(latest.get(identityOf(link)), link.type);
    if (!isLatest) base.replaced.push(link.type);
    return isLatest;
  });
}

/**
 * React's hot reloading takes a class with no base and no method for a component. It would run the
 * module of such a class again alone, and leave its subclasses and users with the old class. So where
 * React's development tools are loaded, the prototype gets a name that shows it to be a class.
 */
export function markAsNoComponent(type: object): void {
  const { prototype } = type as Partial<Class>;
  if ('__REACT_DEVTOOLS_GLOBAL_HOOK__' in globalThis && prototype) {
    Reflect.defineProperty(prototype, '__protocontract', { configurable: true });
  }
}
