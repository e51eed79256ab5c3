import { encode, toBytes } from '../../framing/message.js';
import type { ClassPlan } from '../../plan/plan.js';
import { jsonNameOf } from '../../schema/names.js';
import { sizeOfObject } from '../../wire/sizes.js';
import { onPacked, packedType } from '../any.js';
import type { Budget } from '../budget.js';
import { digitsOf } from '../leaves/numbers.js';
import { parseDuration, parseTimestamp } from '../leaves/times.js';
import { asRecord, invalidJson, NumberText, PackedBytes, type JsonRecord } from '../tree.js';
import { memberAt, specialFormOf } from '../well-known.js';
import type { ReadContext, Reading } from './context.js';
import { NestedAnys, showsAnyToUser } from './nested-anys.js';

/** Turns a special JSON form into the ordinary one: an object with a key for each member. */
type AsMembers = (json: unknown, reading: Reading) => JsonRecord;

/** Undefined for a class that is an ordinary object in JSON. */
export function specialReader(plan: ClassPlan, context: ReadContext): AsMembers | undefined {
  const form = specialFormOf(plan);
  if (!form) return undefined;
  const keyAt = (number: number): string => jsonNameOf(memberAt(plan, number));
  const first = keyAt(1);
  switch (form) {
    case 'firstMember':
      return (json) => ({ [first]: json ?? invalidJson(`the value of a ${plan.name}`, json) });
    case 'FieldMask':
      return (json, { budget }) => ({ [first]: maskPaths(json, budget) });
    case 'Value': {
      const keys = [1, 2, 3, 4, 5, 6].map(keyAt);
      return (json) => ({ [keys[kindOf(json) - 1]]: json });
    }
    case 'Any': {
      const second = keyAt(2);
      return (json, reading) => {
        const record = asRecord(json);
        const { length } = Object.keys(record);
        if (length === 0) return record;
        // `pack` copies the keys.
        reading.budget.spend(sizeOfObject(length));
        return {
          [first]: record['@type'],
          [second]: new PackedBytes(pack(record, reading, context)),
        };
      };
    }
    default: {
      const second = keyAt(2);
      const parse = form === 'Timestamp' ? parseTimestamp : parseDuration;
      return (json) => {
        const { seconds, nanos } = parse(json, false);
        return { [first]: seconds, [second]: nanos };
      };
    }
  }
}

function maskPaths(json: unknown, budget: Budget): string[] {
  // A path of a few letters is a string, and a slot in two lists.
  if (typeof json === 'string') budget.spend(json.length * 32);
  const paths =
    json === '' ? [] : typeof json === 'string' && !json.includes('_') && json.split(',');
  if (!paths || paths.includes(''))
    invalidJson('paths in camel case, such as "id,shipTo.city"', json);
  return paths.map((path) => path.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`));
}

/** The field of google.protobuf.Value that holds the JSON. */
function kindOf(json: unknown): number {
  if (json === null) return 1;
  if (json instanceof NumberText) checkInteger(json);
  if (typeof json === 'number' || json instanceof NumberText) return 2;
  if (typeof json === 'string') return 3;
  if (typeof json === 'boolean') return 4;
  return Array.isArray(json) ? 6 : (asRecord(json, 'a JSON value'), 5);
}

/** An integer such as an id must come back with its digits: the double's own, or its shortest. */
function checkInteger(json: NumberText): void {
  const double = +json.text;
  if (!/^-?\d{16,}$/.test(json.text) || !Number.isFinite(double)) return;
  if (BigInt(json.text) === BigInt(double) || json.text === digitsOf(`${double}`)) return;
  invalidJson('a number that a double holds', json, '. Quote it, to keep it as a string');
}

function pack(record: JsonRecord, reading: Reading, context: ReadContext): Uint8Array {
  const { snapshot } = context;
  const { '@type': typeUrl, ...members } = record;
  if (typeof typeUrl !== 'string') invalidJson('the type URL of an Any under "@type"', typeUrl);
  const { root, isUnderValue } = packedType(typeUrl, reading.types, snapshot);
  // Some libraries put an Empty under "value" too.
  const hasValue =
    isUnderValue || (typeUrl.endsWith('/google.protobuf.Empty') && 'value' in members);
  const stray = hasValue ? Object.keys(members).find((key) => key !== 'value') : undefined;
  if (stray !== undefined && !context.ignoreUnknownFields) invalidJson('"@type" or "value"', stray);
  const read = context.readerOf(root.plan, snapshot.planner.options.dialect);
  const outer = reading.nestedAnys;
  const inner = showsAnyToUser(root, snapshot) ? undefined : (outer ?? new NestedAnys());
  reading.nestedAnys = inner;
  const { spent } = reading.budget;
  const content = read(hasValue ? members.value : members, reading);
  root.judge?.enforce(content);
  // Only its bytes are kept.
  reading.budget.spent = spent;
  reading.nestedAnys = outer;
  const bytes = onPacked(() => encode(root, content, toBytes));
  return outer?.placeholderFor(bytes) ?? inner?.resolve(bytes, root.limits) ?? bytes;
}
