import type { Issue } from '../errors/errors.js';
import { Fault, toDeserializeError, within } from '../errors/fault.js';
import type { PlannedRoot, Snapshot } from '../model/snapshot.js';
import type { ClassPlan, ValuePlan } from '../plan/plan.js';
import { cached } from '../types/cache.js';
import type { TypeExpression, ValueOf } from '../types/expressions.js';
import { ExtensionList } from '../values/extensions/listed.js';
import { snapshotFor } from '../values/options.js';
import type { BytesLike } from '../wire/bytes.js';
import { Budget } from './budget.js';
import { SKIPPED } from './leaves/enums.js';
import { FROM_JSON_RULES, type FromJsonOptions } from './options.js';
import { classReader } from './read/classes.js';
import type { ReadContext, ReadJson } from './read/context.js';
import { ALL_HAZARDS, hazardsOf, parseJson, type Hazard } from './read/parse.js';
import { textOf } from './read/text.js';
import { valueReader } from './read/values.js';
import { invalidJson } from './tree.js';

/** Reads a value from parsed JSON. For a class, that may be a subtype of it. */
export function fromJson<const Type extends TypeExpression>(
  type: Type,
  json: unknown,
  options?: FromJsonOptions,
): ValueOf<Type> {
  const snapshot = snapshotFor('fromJson', options, FROM_JSON_RULES);
  const root = snapshot.rootOf(type);
  try {
    return read(snapshot, root, json, new Budget(root.limits), options) as ValueOf<Type>;
  } catch (error) {
    throw publicError(error, root);
  }
}

const hazardsOfRoots = new WeakMap<PlannedRoot, readonly Hazard[]>();

/**
 * Reads a value from JSON text, with every digit of a long integer or a decimal.
 * @param input Text, or its bytes in UTF-8 or UTF-16. A byte-order mark is skipped.
 */
export function fromJsonString<const Type extends TypeExpression>(
  type: Type,
  input: string | BytesLike,
  options?: FromJsonOptions,
): ValueOf<Type> {
  const snapshot = snapshotFor('fromJsonString', options, FROM_JSON_RULES);
  const root = snapshot.rootOf(type);
  const hazards = options?.extensions?.length
    ? ALL_HAZARDS
    : cached(hazardsOfRoots, root, () => hazardsOf(root.plan, snapshot.planner));
  try {
    const budget = new Budget(root.limits);
    const text = textOf(input, root.limits, budget, '. For parsed JSON, call fromJson');
    const json = parseJson(text, hazards, root.limits, budget);
    return read(snapshot, root, json, budget, options) as ValueOf<Type>;
  } catch (error) {
    throw publicError(error, root);
  }
}

function read(
  snapshot: Snapshot,
  root: PlannedRoot,
  json: unknown,
  budget: Budget,
  options: FromJsonOptions | undefined,
): unknown {
  const { plan, limits } = root;
  const context = contextOf(
    snapshot,
    !!(options?.ignoreUnknownFields ?? options?.ignoreUnknownKeys),
  );
  const value = context.readerOf(plan, snapshot.planner.options.dialect)(json, {
    depthLeft: limits.maxDepth,
    elementsLeft: limits.maxElements,
    budget,
    extensions: options?.extensions && new ExtensionList(options.extensions, snapshot),
    nestedAnys: undefined,
    snapshot,
    root,
    types: options?.types,
    exactTimes: !!options?.exactTimes,
  });
  if (value === SKIPPED) invalidJson('a name or a number of the enum', json);
  root.judge?.enforce(value);
  return value;
}

/** JSON has no byte offsets. A fault in the text says its line and column instead. */
function publicError(thrown: unknown, root: PlannedRoot): unknown {
  const error = within(thrown, '');
  if (error instanceof Fault) {
    error.offset = -1;
    if (error.options?.issues) error.options.issues = issuesFromRoot(error);
  }
  return toDeserializeError(error, root.name);
}

/** The content of an Any or an extension is judged apart, so its issues lack the way to it. */
function issuesFromRoot({ steps, options }: Fault): Issue[] {
  // The innermost step is the path of the first issue.
  const way = steps.slice(1).reduceRight((outer, { label }) => outer + label, '');
  return options!.issues!.map(({ path, message }) => {
    const whole = way + (path === '' || path[0] === '[' ? path : `.${path}`);
    return { path: whole[0] === '.' ? whole.slice(1) : whole, message };
  });
}

const contexts = new WeakMap<Snapshot, ReadContext[]>();

function contextOf(snapshot: Snapshot, ignoreUnknownFields: boolean): ReadContext {
  const both = cached(contexts, snapshot, () => []);
  return (both[+ignoreUnknownFields] ??= createContext(snapshot, ignoreUnknownFields));
}

function createContext(snapshot: Snapshot, ignoreUnknownFields: boolean): ReadContext {
  const readers = new WeakMap<ValuePlan, ReadJson>();
  const classReaders = new WeakMap<ClassPlan, { read: ReadJson }>();
  const context: ReadContext = {
    snapshot,
    ignoreUnknownFields,
    readerOf: (plan, dialect) => cached(readers, plan, () => valueReader(plan, dialect, context)),
    classReaderOf: (plan) =>
      cached(classReaders, plan, () => {
        const reader: { read: ReadJson } = {
          read: (json, reading) => (reader.read = classReader(plan, context))(json, reading),
        };
        return reader;
      }),
  };
  return context;
}
