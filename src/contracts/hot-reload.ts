import type { Class } from '../types/expressions.js';
import { isThunk } from '../types/source-text.js';
import { ancestorsOf, type Declaration, type SubTypeDeclaration } from './declarations.js';

function isDevelopment(): boolean {
  try {
    // Bundlers replace this very expression, also where there is no `process`.
    const mode = process.env.NODE_ENV;
    return mode === 'development' || mode === 'test';
  } catch {
    return false;
  }
}

/** Declarations as text, with each class by its name, since those may have been loaded twice too. */
const spell = (declared: unknown): string =>
  JSON.stringify(declared, function plain(key, value: unknown): unknown {
    if (/^(meta|validate|access|conversion|adapt)$/.test(key)) return undefined;
    if (typeof value === 'function') return isThunk(value) ? plain(key, value()) : value.name;
    return typeof value === 'bigint' || typeof value === 'symbol' ? String(value) : value;
  });

/**
 * A base outlives the modules of its subclasses, each run of which links a new class to it. That
 * takes the place of a namesake on its number: in development, or if both declare the same.
 */
export function replaceReloaded(base: Declaration, declaredBy: (type: Class) => unknown): void {
  const links = base.subTypes.filter(({ type }) => (type as Class | undefined)?.prototype);
  const identityOf = ({ number, type, options }: SubTypeDeclaration): string => {
    const lineage = [type as Class, ...ancestorsOf(type as Class)];
    return spell([number, lineage, !isDevelopment() && [options, declaredBy(type as Class)]]);
  };
  for (const link of links) {
    const rivals = links.filter(({ number, type }) => number === link.number && type.name);
    const latest =
      rivals.length > 1 && rivals.filter((each) => identityOf(each) === identityOf(link)).pop();
    if (!latest || latest.type === link.type) continue;
    base.replaced.push(link.type);
    base.subTypes = base.subTypes.filter((other) => other !== link);
  }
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
