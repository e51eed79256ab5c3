import type { ClassCodec } from '../compile/context.js';
import { toSerializeError } from '../errors/fault.js';
import type { PlannedRoot, Snapshot } from '../model/snapshot.js';
import type { ValuePlan } from '../plan/plan.js';
import { cached } from '../types/cache.js';
import type { TypeExpression, ValueOf } from '../types/expressions.js';
import type { Writable } from '../types/fit.js';
import { ExtensionList } from '../values/extensions/listed.js';
import { snapshotFor } from '../values/options.js';
import type { JsonValue } from '../schema/json-value.js';
import {
  TO_JSON_RULES,
  TO_JSON_STRING_RULES,
  type ToJsonOptions,
  type ToJsonStringOptions,
} from './options.js';
import { checkSize } from './budget.js';
import { classWriter } from './write/classes.js';
import type { Style, WriteContext, WriteJson } from './write/context.js';
import { HALF_PAIR_START, Stringifier, withoutHalfPairs } from './write/stringify.js';
import { valueWriter } from './write/values.js';

const DEFAULTS: ToJsonOptions = {};

/** The value in its ProtoJSON form, as plain objects and arrays that `JSON.stringify` takes. */
export function toJson<const Type extends TypeExpression>(
  type: Type,
  value: Writable<ValueOf<Type>>,
  options?: ToJsonOptions,
): JsonValue {
  const snapshot = snapshotFor('toJson', options, TO_JSON_RULES);
  return write(snapshot, type, value, options ?? DEFAULTS, false) as JsonValue;
}

/** The value as ProtoJSON text. */
export function toJsonString<const Type extends TypeExpression>(
  type: Type,
  value: Writable<ValueOf<Type>>,
  options?: ToJsonStringOptions,
): string {
  const snapshot = snapshotFor('toJsonString', options, TO_JSON_STRING_RULES);
  return write(snapshot, type, value, options ?? DEFAULTS, true) as string;
}

function write(
  snapshot: Snapshot,
  type: TypeExpression,
  value: unknown,
  options: ToJsonStringOptions,
  isForText: boolean,
): unknown {
  const root = snapshot.rootOf(type);
  const { limits } = root;
  const writer = rootWriterOf(snapshot, root, options);
  const stringifier = isForText ? new Stringifier(options.indent) : undefined;
  try {
    const json = writer(value, {
      depthLeft: limits.maxDepth,
      unpacked: undefined,
      limits,
      extensions: options.extensions && new ExtensionList(options.extensions, snapshot),
      types: options.types,
      stringifier,
    });
    if (!stringifier) return json;
    let text = stringifier.textOf(json, 0);
    if (text.includes(HALF_PAIR_START) && reachesStandard(snapshot, root))
      text = withoutHalfPairs(text);
    checkSize(text, limits);
    return text;
  } catch (error) {
    throw toSerializeError(error, root.name);
  }
}

/** Whether a part of the text must be ProtoJSON, which is UTF-8 like the binary format. */
function reachesStandard({ planner }: Snapshot, { plan }: PlannedRoot): boolean {
  const levels = [...planner.plansIn(plan)].flatMap((each) => each.levels);
  return [planner.options, ...levels].some(({ dialect }) => dialect === 'standard');
}

// Both by the number of the style.
const contexts = new WeakMap<Snapshot, WriteContext[]>();
const rootWriters = new WeakMap<PlannedRoot, WriteJson[]>();

function rootWriterOf(snapshot: Snapshot, root: PlannedRoot, options: ToJsonOptions): WriteJson {
  const { protoNames, enumsAsNumbers, writeDefaults, keepUnknownFields } = options;
  const number =
    (protoNames ? 1 : 0) |
    (enumsAsNumbers ? 2 : 0) |
    (writeDefaults ? 4 : 0) |
    (keepUnknownFields === undefined ? 0 : keepUnknownFields ? 8 : 16);
  const known = rootWriters.get(root)?.[number];
  if (known) return known;
  const context = (cached(contexts, snapshot, () => [])[number] ??= createContext(
    snapshot,
    { protoNames, enumsAsNumbers, writeDefaults, keepUnknownFields },
    snapshot.options.compile !== 'composed',
  ));
  const writer = context.writerOf(root.plan, snapshot.planner.options.dialect);
  return (cached(rootWriters, root, () => [])[number] = writer);
}

function createContext(snapshot: Snapshot, style: Style, mayGenerate: boolean): WriteContext {
  const writers = new WeakMap<ValuePlan, WriteJson>();
  const classWriters = new WeakMap<ClassCodec, { write: WriteJson }>();
  const context: WriteContext = {
    snapshot,
    style,
    mayGenerate,
    writerOf: (plan, dialect) => cached(writers, plan, () => valueWriter(plan, dialect, context)),
    classWriterOf: (codec) =>
      cached(classWriters, codec, () => {
        const writer: { write: WriteJson } = {
          write: (value, writing) => (writer.write = classWriter(codec, context))(value, writing),
        };
        return writer;
      }),
  };
  return context;
}
