import { ancestorsOf, type Key } from '../contracts/declarations.js';
import type { Properties } from '../plan/access.js';

/**
 * Whether the constructor makes this function from `this`, so that `blank` has to keep its own:
 * `() => this.name`, `this.save.bind(this)` or `debounce(() => this.save())`.
 */
export function isOwnFunction(owner: object, key: Key, value: unknown, blank: object): boolean {
  if (typeof value !== 'function') return false;
  const made = (blank as Properties)[key];
  if (typeof made !== 'function' || `${made}` !== `${value}` || made.name !== value.name) {
    return false;
  }
  const { constructor } = Object.getPrototypeOf(owner);
  const source = [constructor, ...ancestorsOf(constructor)].join(';');
  const name = String(key).replace(/\W/g, '\\$&');
  const initializer = RegExp(`\\W${name}['"]?\\s*[=,]([^;]*)`).exec(source)?.[1];
  // With no initializer to see, as on Hermes, a helper may have bound it.
  if (initializer === undefined || /=\s*this\s*[;,]/.test(source)) return true;
  return /(=>|function|bind).*this|\(this\)/s.test(initializer) || /=>.*this/s.test(`${value}`);
}
