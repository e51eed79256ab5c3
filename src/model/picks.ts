import type { Declaration } from '../contracts/declarations.js';
import type { Class } from '../types/expressions.js';

export type DeclarationOf = (type: Class) => Declaration;

/** The classes that `pick` makes. Each model derives their declarations from what it knows. */
export const pickClasses = new WeakMap<Class, (declarationOf: DeclarationOf) => Declaration>();

/** What a model knows of any class, given what it knows of the user's own. */
export const resolveDeclaration = (type: Class, declarationOf: DeclarationOf): Declaration =>
  pickClasses.get(type)?.(declarationOf) ?? declarationOf(type);
