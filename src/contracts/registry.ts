import type { Class } from '../types/expressions.js';
import { ancestorsOf, Declaration, type SubTypeDeclaration } from './declarations.js';

// Standard decorators share an object between a class and its members only where this symbol
// exists. The name is the one that esbuild, Babel and SWC fall back on.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

/** A `@ProtoSubType` link. Its base is the nearest ancestor that a model knows as a contract. */
export interface Descendant extends SubTypeDeclaration {
  readonly type: Class;
}

/** By class, or by the metadata object that stands for a class under standard decorators. */
const declarations = new WeakMap<object, Declaration>();
const descendants = new WeakMap<Class, Descendant[]>();
const classesInUse = new WeakSet<object>();

/** `revision` rises when a decorator changes a class that some model has already planned with. */
export const decorators = { revision: 0 };

function find(owner: object): Declaration | undefined {
  const metadata = Object.hasOwn(owner, METADATA) && (owner as Record<symbol, object>)[METADATA];
  return declarations.get(owner) ?? (metadata ? declarations.get(metadata) : undefined);
}

/** The declaration that a decorator adds to. */
export function declare(owner: object): Declaration {
  if (classesInUse.has(owner)) decorators.revision++;
  let declaration = find(owner);
  if (!declaration) declarations.set(owner, (declaration = new Declaration()));
  return declaration;
}

export function declareDescendant(descendant: Descendant): void {
  const ancestors = ancestorsOf(descendant.type);
  if (ancestors.some((ancestor) => classesInUse.has(ancestor))) decorators.revision++;
  for (const ancestor of ancestors) {
    descendants.set(ancestor, [...descendantsOf(ancestor), descendant]);
  }
}

/** What decorators have said about a class, for a model that now depends on it. */
export function decoratedAs(type: Class): Declaration | undefined {
  classesInUse.add(type);
  return find(type);
}

export function descendantsOf(type: Class): readonly Descendant[] {
  return descendants.get(type) ?? [];
}
