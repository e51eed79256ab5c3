import { DeserializeError } from '../../errors/errors.js';
import { toDeserializeError } from '../../errors/fault.js';
import type { AnyModel } from '../../model/any-model.js';
import { MODEL_RULE, snapshotOf } from '../../model/resolve.js';
import { checkOptions } from '../../plan/validate.js';
import type { TypeExpression } from '../../types/expressions.js';
import { asBytes, type BytesLike } from '../../wire/bytes.js';
import { rootMessage } from '../fields.js';
import { spaced } from '../lines.js';
import type { Explanation } from './explanation.js';
import { findSavings } from './savings.js';
import { fieldTable, memberTable, savingTable, totalsLine } from './tables.js';
import { Totals } from './totals.js';
import { Walker } from './walker.js';

/** The options of `explain`. */
export interface ExplainOptions {
  /** The model that knows the type. The default is the one behind `Serializer`. */
  model?: AnyModel | undefined;
}

/**
 * Says where the bytes of a message go, and what would make it smaller. It makes no instances, so
 * no constructor, callback or surrogate runs. Damage is reported in `error`, not thrown.
 * @example console.log(explain(Order, bytes).toString())
 */
export function explain(
  type: TypeExpression,
  bytes: BytesLike,
  options: ExplainOptions = {},
): Explanation {
  checkOptions('the options of explain', options, { model: MODEL_RULE });
  const snapshot = snapshotOf(options.model);
  const { name, plan, limits } = snapshot.rootOf(type);
  const input = inputOf(bytes, name);
  const size = input.length;
  const walker = new Walker(input, 0, size, limits);
  const fault = walker.walk(rootMessage(plan, name, snapshot.planner), name);
  const error = fault && new DeserializeError(fault.code, fault.reason, walker.path, fault.offset!);
  const savings = error ? [] : findSavings(walker.instances);
  const { fields } = walker;
  const totals = new Totals().add(fields);
  const { tagBytes, lengthBytes, payloadBytes } = totals;
  const toString: Explanation['toString'] = ({ maxRows = 100 } = {}) =>
    spaced([
      fieldTable(fields, maxRows),
      memberTable(totals, size),
      [totalsLine(totals, size)],
      error ? [error.message] : savingTable(savings),
    ]).join('\n');
  return { size, tagBytes, lengthBytes, payloadBytes, fields, savings, error, toString };
}

function inputOf(bytes: BytesLike, rootName: string): Uint8Array {
  try {
    return asBytes(bytes);
  } catch (error) {
    throw toDeserializeError(error, rootName);
  }
}
