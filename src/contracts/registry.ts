import { nameOf } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import type { Class } from '../types/expressions.js';
import {
  ancestorsOf,
  Declaration,
  unknownSubTypeOf,
  type SubTypeDeclaration,
} from './declarations.js';
import { markAsNoComponent, replaceReloaded } from './hot-reload.js';

// Standard decorators share an object between a class and its members only where this symbol
// exists. The name is the one that esbuild, Babel and SWC fall back on.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

/** A `@ProtoSubType` link. Its base is the nearest ancestor that a model knows as a contract. */
interface Descendant extends SubTypeDeclaration {
  readonly type: Class;
}

/** By class, or by the metadata object that stands for a class under standard decorators. */
const declarations = new WeakMap<object, Declaration>();
const descendants = new WeakMap<Class, Descendant[]>();
const classesInUse = new WeakSet<object>();

export const registry = {
  /** Rises when a decorator changes a class that some model has already planned with. */
  revision: 0,
  /** Rises when any model is told something. */
  edits: 0,
  /** What the default model has been told, once something has imported it. */
  defaultCatalog: undefined as
    { declarationOf(type: Class): Declaration; options: object } | undefined,
};

/** Which installed copies of this package have declared something on a class. They share this. */
const copies = ((globalThis as Record<symbol, WeakMap<object, unknown[]> | undefined>)[
  Symbol.for('protocontract.copies')
] ??= new WeakMap<object, unknown[]>());

export const OTHER_COPY =
  'another copy of protocontract. Two copies are loaded: keep one, as with npm dedupe';

/** The classes that `pick` and the loader make, whose constructors loop over computed keys. */
export const madeClasses = new WeakSet<Class>();

/** Compilers put slow helpers in the constructor of a class with standard decorators. */
export const hasSlowConstructor = (type: Class): boolean =>
  madeClasses.has(type) || Object.hasOwn(type, METADATA);

function find<T>(table: WeakMap<object, T>, owner: object): T | undefined {
  const metadata = Object.hasOwn(owner, METADATA) && (owner as Record<symbol, object>)[METADATA];
  return table.get(owner) ?? (metadata ? table.get(metadata) : undefined);
}

function sign(owner: object): void {
  const others = find(copies, owner)?.filter((copy) => copy !== registry) ?? [];
  copies.set(owner, [...others, registry]);
}

/** What another copy has recorded is out of reach, and going on without it would drop members. */
function checkOneCopy(type: Class): void {
  if (find(copies, type)?.some((copy) => copy !== registry)) {
    invalidModel(nameOf(type), `it or a subtype was decorated through ${OTHER_COPY}`);
  }
}

/** The declaration that a decorator adds to. */
export function declare(owner: object): Declaration {
  if (classesInUse.has(owner)) registry.revision++;
  let declaration = find(declarations, owner);
  if (!declaration) {
    declarations.set(owner, (declaration = new Declaration()));
    sign(owner);
    markAsNoComponent(owner);
  }
  return declaration;
}

export function declareDescendant(descendant: Descendant): void {
  const ancestors = ancestorsOf(descendant.type);
  if (ancestors.some((ancestor) => classesInUse.has(ancestor))) registry.revision++;
  sign(ancestors[0]);
  for (const ancestor of ancestors) {
    descendants.set(ancestor, [...descendantsOf(ancestor), descendant]);
  }
}

/** What decorators have said about a class, for a model that now depends on it. */
export function decoratedAs(type: Class): Declaration | undefined {
  classesInUse.add(type);
  return find(declarations, type);
}

function descendantsOf(type: Class): readonly Descendant[] {
  return descendants.get(type) ?? [];
}

/** Decorators and a model's registration as one declaration. Registered options win. */
export function declarationOf(
  type: Class,
  registered?: WeakMap<Class, Declaration>,
  undecorated?: WeakSet<Class>,
): Declaration {
  const own = registered?.get(type);
  if (!own) checkOneCopy(type);
  const merged = new Declaration();
  for (const part of [!undecorated?.has(type) && decoratedAs(type), own]) {
    if (!part) continue;
    if (part.options) merged.options = { ...merged.options, ...part.options };
    merged.members.push(...part.members);
    merged.subTypes.push(...part.subTypes);
    merged.ignored.push(...part.ignored);
    merged.callbacks.push(...part.callbacks);
  }
  const isContract = (each: Class): unknown => registered?.has(each) || decoratedAs(each)?.options;
  for (const link of descendantsOf(type)) {
    const isIgnored = undecorated?.has(type) || undecorated?.has(link.type);
    if (ancestorsOf(link.type).find(isContract) === type && !isIgnored) merged.subTypes.push(link);
  }
  replaceReloaded(merged, (subType) => [decoratedAs(subType), registered?.get(subType)]);
  // The class that a base names as its `unknownSubType` needs no registration.
  const namesIt = (base: Class): boolean =>
    unknownSubTypeOf({ ...decoratedAs(base)?.options, ...registered?.get(base)?.options }) === type;
  if (!merged.options && ancestorsOf(type).some(namesIt)) merged.options = {};
  return merged;
}
