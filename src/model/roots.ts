import type { CodecOf } from '../compile/context.js';
import type { Judge } from '../compile/rules.js';
import { ancestorsOf } from '../contracts/declarations.js';
import { describe, isPlainObject, nameOf } from '../errors/describe.js';
import { SerializeError } from '../errors/errors.js';
import type { Root } from '../framing/message.js';
import type { ValuePlan } from '../plan/plan.js';
import { cached } from '../types/cache.js';
import type { Class } from '../types/expressions.js';

/** Classes that a program may drop, such as loaded ones. No model holds one as its latest type. */
export const shortLivedClasses = new WeakSet<object>();

/** Finds the root for a type or a value, and remembers it. */
export abstract class Roots<R extends Root = Root> {
  private readonly rootsByObject = new WeakMap<object, R>();
  private readonly rootsByName = new Map<unknown, R>();
  /** By the class of the value, which may be an unknown subclass of the root's. */
  private readonly rootsOfValues = new WeakMap<object, R>();
  private readonly shortLivedRoots = new WeakMap<object, R>();
  // Calls in a row are mostly for one type, and comparing is faster than asking a WeakMap.
  private lastType: unknown = this;
  private lastRoot: R | undefined;
  private lastClass: unknown = this;
  private lastClassRoot: R | undefined;

  protected abstract createRoot(type: unknown): R;
  abstract isContract(type: Class): boolean;
  /** For a class that a root has reached. */
  abstract readonly codecOf: CodecOf;
  /** For a type that a root has reached. Undefined where no rule applies to it. */
  abstract judgeOf(plan: ValuePlan): Judge | undefined;

  rootOf(type: unknown): R {
    if (type === this.lastType) return this.lastRoot!;
    const roots = typeof type === 'string' ? this.rootsByName : this.rootsByObject;
    let root = roots.get(type as object);
    if (!root && shortLivedClasses.has(Array.isArray(type) ? type[0] : type)) {
      return cached(this.shortLivedRoots, type as object, () => this.createRoot(type));
    }
    if (!root) roots.set(type as object, (root = this.createRoot(type)));
    this.lastType = type;
    return (this.lastRoot = root);
  }

  rootOfValue(value: unknown): R {
    const type = (value as object | undefined)?.constructor as object;
    if (type === this.lastClass) return this.lastClassRoot!;
    const root = this.rootsOfValues.get(type);
    if (!root) return this.shortLivedRoots.get(type) ?? this.findRoot(value);
    this.lastClass = type;
    return (this.lastClassRoot = root);
  }

  prepare(type: unknown): void {
    this.rootOf(type);
  }

  private findRoot(value: unknown): R {
    const isInstance = typeof value === 'object' && value !== null && !isPlainObject(value);
    const type = isInstance && (Object.getPrototypeOf(value).constructor as Class);
    const contract = type && [type, ...ancestorsOf(type)].find((each) => this.isContract(each));
    // A class of the user's own that is no contract gets the planner's error, which says so.
    if (!type || (!contract && (value instanceof Date || Symbol.iterator in (value as object)))) {
      const reason = `expected an instance of a contract, got ${describe(value)}. Name its type, as in Serializer.for(type).serialize(value)`;
      throw new SerializeError('INVALID_VALUE', reason, type ? nameOf(type) : 'value');
    }
    const root = this.rootOf(contract || type);
    if (!shortLivedClasses.has(contract || type)) this.rootsOfValues.set(type, root);
    return root;
  }
}
