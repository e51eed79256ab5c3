import { untaggedOf } from '../../compile/composed/lists.js';
import { composeField } from '../../compile/composed/values.js';
import { describe, nameOf } from '../../errors/describe.js';
import { memberHint } from '../../errors/suggest.js';
import { walkItems, type Route, type Step } from '../../framing/items.js';
import type { ByteSource } from '../../framing/sources.js';
import type { Roots } from '../../model/roots.js';
import { pickClasses } from '../../model/picks.js';
import {
  isCollection,
  isPackable,
  isSameProperty,
  type ClassPlan,
  type MemberPlan,
  type ValuePlan,
} from '../../plan/plan.js';
import { expectedOf, wireTypesOf } from '../../plan/wire-types.js';
import type { Class } from '../../types/expressions.js';
import type { Dialect } from '../../types/options.js';
import { classPlanOf, wrongArgument } from '../contracts.js';
import { rootsFor, type ValueOptions } from '../options.js';
import type { ItemAt, PathCheck } from './pick-types.js';

type Subtypes = readonly Class[] | undefined;

/** What the walk along a path needs at every step. */
interface Context {
  readonly roots: Roots;
  readonly subtypes: Subtypes;
}

const RULES = {
  subtypes: {
    expected: 'a list of classes',
    test: (value: unknown) => Array.isArray(value) && value.every((type) => type?.prototype),
  },
};

/**
 * Yields the items of a list inside one large message, each as soon as its last byte arrives. The
 * model's limits apply to each item. Leaving the loop releases the source.
 * @param path Member names with dots between them. It leads through messages, lists and maps.
 * @param options `subtypes` lists those whose members the path names. It gives the items their type,
 * and has the compiler check every name in the path.
 * @example for await (const book of streamItems(Catalog, 'shelves.books', createReadStream(file)))
 */
export function streamItems<
  T extends object,
  const Path extends string,
  const Listed extends Subtypes = undefined,
>(
  type: Class<T>,
  path: Path & PathCheck<T, Path, Listed>,
  source: ByteSource,
  options: ValueOptions & { subtypes?: Listed | undefined } = {},
): AsyncIterableIterator<ItemAt<T, Path, Listed>> {
  if (typeof path !== 'string')
    refuse(`expected a path such as 'shelves.books', got ${describe(path)}`);
  const roots = rootsFor('streamItems', options, RULES);
  const plan = classPlanOf('streamItems', type, roots);
  const route = routeIn(plan, path.split('.'), { roots, subtypes: options.subtypes });
  return walkItems(
    plan.name,
    route,
    roots.rootOf(type).limits,
    source,
  ) as AsyncIterableIterator<never>;
}

function refuse(reason: string): never {
  wrongArgument('streamItems', reason);
}

/** The way to a member of the class, of its bases or of any of its subtypes. */
function routeIn(plan: ClassPlan, [name, ...rest]: string[], context: Context): Route {
  const { roots, subtypes } = context;
  const names = new Set<string>();
  const routeOfLevel = (owner: ClassPlan, depth: number, above: MemberPlan[]): Route => {
    const level = owner.levels[depth];
    const { dialect } = level;
    const route = new Map<number, Step>();
    for (const member of level.members) {
      const { number, key, label, value } = member;
      names.add(String(key));
      // A member that a subclass annotates again is written at both levels.
      if (key !== name || above.some((other) => isSameProperty(other, member))) continue;
      // The items of a subtype that is not listed could have another type than the result says.
      if (owner !== plan && subtypes?.every((type) => !areRelated(type, owner.type))) {
        refuse(`the path also names ${level.name}${label}. Add ${nameOf(owner.type)} to subtypes`);
      }
      const step = stepTo(number, value, rest, dialect, context);
      if (!step)
        refuse(
          `${level.name}${label} ${rest.length > 0 ? 'holds no messages' : 'is no list or map'}`,
        );
      route.set(number, { ...step, label });
    }
    for (const { number, type, group } of level.subTypes) {
      const step = entering({ kind: 'message', type, group }, dialect);
      if (level.next && level.next.number !== number) {
        const misfit = `expected ${plan.name}, but the message holds ${nameOf(type)}`;
        route.set(number, { ...step, misfit });
        continue;
      }
      const next = level.next ? owner : roots.codecOf(type).plan;
      const inner = routeOfLevel(next, depth + 1, [...above, ...level.members]);
      if (inner.size > 0) route.set(number, { ...step, inner });
    }
    return route;
  };
  const route = routeOfLevel(plan, 0, []);
  if (names.has(name)) return route;
  const fix = memberHint(name, [...names]);
  const subject = pickClasses.has(plan.type) ? `the pick of ${plan.name}` : plan.name;
  return refuse(`${subject} has no member ${describe(name)}. ${fix}`);
}

const areRelated = (one: Class, other: Class): boolean =>
  one === other || one.prototype instanceof other || other.prototype instanceof one;

const entering = (value: ValuePlan, dialect: Dialect): Step => ({
  label: '',
  wireTypes: wireTypesOf(value, dialect),
  expected: expectedOf(value),
  skipsOthers: dialect === 'standard',
});

/** Undefined where the value does not lead on to the `rest` of the path, or to a list at its end. */
function stepTo(
  number: number,
  value: ValuePlan,
  rest: string[],
  dialect: Dialect,
  context: Context,
): Step | undefined {
  const { roots } = context;
  const { codecOf } = roots;
  const step = entering(value, dialect);
  const through = (innerNumber: number, innerValue: ValuePlan): Step | undefined => {
    const inner = stepTo(innerNumber, innerValue, rest, dialect, context);
    return inner && { ...step, inner: new Map([[innerNumber, inner]]) };
  };
  if (value.kind === 'wrapper') return through(1, value.inner);
  if (rest.length > 0) {
    if (value.kind === 'list') return stepTo(number, value.item, rest, dialect, context);
    if (value.kind === 'map') return through(2, value.value);
    if (value.kind !== 'message') return undefined;
    return { ...step, inner: routeIn(codecOf(value.type, value.level).plan, rest, context) };
  }
  if (!isCollection(value)) return undefined;
  // An entry is read as a Map of one.
  const part: ValuePlan = value.kind === 'map' ? { ...value, container: 'map' } : value.item;
  const field = composeField(number, part, dialect, codecOf);
  const judge = roots.judgeOf(part);
  const read: Step['read'] = (reader, tag) => {
    const start = reader.pos;
    const item = field.read(reader, tag, undefined);
    judge?.enforce(item, start);
    return value.kind === 'map' ? [...(item as Map<unknown, unknown>)][0] : item;
  };
  return { ...step, untagged: isPackable(part) ? untaggedOf(part) : undefined, read };
}
