import { encode, toBytes } from '../../framing/message.js';
import type { ClassPlan } from '../../plan/plan.js';
import { onPacked, packedType } from '../any.js';
import { toBase64 } from '../leaves/base64.js';
import { digitsOf } from '../leaves/numbers.js';
import { parseDuration, parseTimestamp } from '../leaves/times.js';
import { jsonNameOf } from '../names.js';
import { asRecord, invalidJson, NumberText, type JsonRecord } from '../tree.js';
import { memberAt, specialFormOf } from '../well-known.js';
import type { ReadContext, Reading } from './context.js';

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
      return (json) => ({ [first]: maskPaths(json) });
    case 'Value': {
      const keys = [1, 2, 3, 4, 5, 6].map(keyAt);
      return (json) => ({ [keys[kindOf(json) - 1]]: json });
    }
    case 'Any': {
      const second = keyAt(2);
      return (json, reading) => {
        const record = asRecord(json);
        if (Object.keys(record).length === 0) return record;
        return { [first]: record['@type'], [second]: toBase64(pack(record, reading, context)) };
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

function maskPaths(json: unknown): string[] {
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
  if (stray !== undefined && !context.ignoreUnknownKeys) invalidJson('"@type" or "value"', stray);
  const read = context.readerOf(root.plan, snapshot.planner.options.dialect);
  const content = read(hasValue ? members.value : members, reading);
  return onPacked(() => encode(root, content, toBytes));
}
