import type { Access, CallbackDeclaration, Key, Phase } from '../contracts/declarations.js';
import { nameOf } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import type { Class } from '../types/expressions.js';
import { make } from '../types/recipes.js';
import { privateAccess, type Properties } from './access.js';
import type { ClassPlan } from './plan.js';

interface DeclaredCallback extends CallbackDeclaration {
  readonly owner: Class;
}

type Callback = (owner: object) => void;

/** `declared` holds the callbacks of the class and of its bases, base first. */
export function planCallbacks(
  type: Class,
  declared: readonly DeclaredCallback[],
): ClassPlan['callbacks'] {
  const callbacks: Partial<Record<Phase, Callback>> = {};
  declared.forEach(({ phase, key, access, owner }, index) => {
    // An override normally takes the method's place. One that is itself a callback runs after it.
    const isRedeclared = declared.some(
      (other, otherIndex) => otherIndex > index && other.phase === phase && other.key === key,
    );
    const source = isRedeclared ? owner : type;
    if (!access && typeof (source.prototype as Properties)[key] !== 'function') {
      invalidModel(`${nameOf(owner)}.${String(key)}`, 'a callback must be a method');
    }
    const hidden = access && make(privateAccess, key, access);
    callbacks[phase] = make(methodCaller, callbacks[phase], source, key, isRedeclared, hidden);
  });
  return callbacks;
}

export function methodCaller(
  earlier: Callback | undefined,
  type: Class,
  key: Key,
  ignoresOverride: boolean,
  hidden: Access | undefined,
): Callback {
  const method = (type.prototype as Properties)[key];
  return (object) => {
    earlier?.(object);
    const found = hidden ? hidden.get(object) : !ignoresOverride && (object as Properties)[key];
    // A plain object that is written as the class borrows its method.
    ((found || method) as () => void).call(object);
  };
}
