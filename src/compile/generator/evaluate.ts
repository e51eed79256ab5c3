import { cached } from '../../types/cache.js';
import { js, type Code, type Generate } from './source.js';

let evaluatedCount = 0;
let evalAllowed: boolean | undefined;

/** Undefined where eval is refused. A host may allow it at start-up only, as workerd does. */
export function evaluate<T>(generate: Generate): T | undefined {
  if (!isEvalAllowed()) return undefined;
  const names = new Map<unknown, Code>();
  const body = generate((value) => cached(names, value, () => js`$${names.size}`));
  // V8 gives equal sources one body of machine code, which would then serve several classes.
  const source = js`'use strict'; // protocontract ${evaluatedCount++}\n${body}`;
  let create;
  try {
    create = new Function([...names.values()].map((name) => name.text).join(), source.text);
  } catch (error) {
    evalAllowed = undefined;
    if (isEvalAllowed()) throw error;
  }
  return create?.(...names.keys()) as T | undefined;
}

/** Remembers a refusal, since a browser reports each one. */
export function isEvalAllowed(): boolean {
  try {
    return (evalAllowed ??= new Function('return true')() === true);
  } catch {
    return (evalAllowed = false);
  }
}
