import type { ClassCodec } from '../compile/context.js';
import { toSerializeError } from '../errors/fault.js';
import type { Snapshot } from '../model/snapshot.js';
import type { ValuePlan } from '../plan/plan.js';
import { cached } from '../types/cache.js';
import type { TypeExpression, ValueOf } from '../types/expressions.js';
import type { Writable } from '../types/fit.js';
import type { JsonValue } from './json-value.js';
import {
  TO_JSON_RULES,
  TO_JSON_STRING_RULES,
  type ToJsonOptions,
  type ToJsonStringOptions,
} from './options.js';
import { checkSize } from './read/text.js';
import { NO_OPTIONS, snapshotFor } from './snapshot.js';
import { classWriter } from './write/classes.js';
import type { Style, WriteContext, WriteJson } from './write/context.js';
import { indented, textOutput, treeOutput, type Output } from './write/output.js';
import { valueWriter } from './write/values.js';

/** The value in its ProtoJSON form, as plain objects and arrays that `JSON.stringify` takes. */
export function toJson<const Type extends TypeExpression>(
  type: Type,
  value: Writable<ValueOf<Type>>,
  options: ToJsonOptions = NO_OPTIONS,
): JsonValue {
  const snapshot = snapshotFor('toJson', options, TO_JSON_RULES);
  return write(snapshot, type, value, options, treeOutput) as JsonValue;
}

/** The value as ProtoJSON text. */
export function toJsonString<const Type extends TypeExpression>(
  type: Type,
  value: Writable<ValueOf<Type>>,
  options: ToJsonStringOptions = NO_OPTIONS,
): string {
  const snapshot = snapshotFor('toJsonString', options, TO_JSON_STRING_RULES);
  return write(snapshot, type, value, options, textOutput as Output) as string;
}

function write(
  snapshot: Snapshot,
  type: TypeExpression,
  value: unknown,
  options: ToJsonStringOptions,
  output: Output,
): unknown {
  const { plan, name, limits } = snapshot.rootOf(type);
  const writer = contextOf(snapshot, options, output).writerOf(
    plan,
    snapshot.planner.options.dialect,
  );
  try {
    const json = writer(value, { depthLeft: limits.maxDepth, types: options.types ?? [] });
    if (output === treeOutput) return json;
    const text = options.indent ? indented(json as string, options.indent) : (json as string);
    checkSize(text, limits);
    return text;
  } catch (error) {
    throw toSerializeError(error, name);
  }
}

const contexts = new WeakMap<Snapshot, WriteContext[]>();

function contextOf(snapshot: Snapshot, style: Style, output: Output): WriteContext {
  const { protoNames, enumsAsNumbers, writeDefaults, keepUnknownFields } = style;
  const index =
    (output === treeOutput ? 0 : 1) |
    (protoNames ? 2 : 0) |
    (enumsAsNumbers ? 4 : 0) |
    (writeDefaults ? 8 : 0) |
    (keepUnknownFields === undefined ? 0 : keepUnknownFields ? 16 : 32);
  return (cached(contexts, snapshot, () => [])[index] ??= createContext(
    snapshot,
    { protoNames, enumsAsNumbers, writeDefaults, keepUnknownFields },
    output,
  ));
}

function createContext(snapshot: Snapshot, style: Style, output: Output): WriteContext {
  const writers = new WeakMap<ValuePlan, WriteJson>();
  const classWriters = new WeakMap<ClassCodec, { write: WriteJson }>();
  const context: WriteContext = {
    snapshot,
    style,
    output,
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
