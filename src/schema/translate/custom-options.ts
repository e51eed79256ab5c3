// Custom options are kept as the bytes that a compiler made of them. Generated code then need not
// import the files that declare them, which only a program that reads one needs.
import { unknownFieldsOf } from '../../compile/unknown-fields.js';
import { invalidModel } from '../../errors/errors.js';
import { toDeserializeError, within } from '../../errors/fault.js';
import { joinBytes, splitFields } from '../../values/unknown-fields.js';
import { NO_LIMITS } from '../../wire/limits.js';
import { Reader } from '../../wire/reader.js';
import { LENGTH, START_GROUP, varintSize } from '../../wire/tags.js';
import { writeVarint32 } from '../../wire/write.js';
import type { OptionsMeta } from './description.js';
import type { Message, Schema } from './schema.js';

/** What can have custom options that we keep. descriptor.proto has a message such as `FieldOptions` for each. */
export type OptionTarget = 'Message' | 'Field' | 'EnumValue' | 'Service' | 'Method';

/** Lower numbers are for the options that descriptor.proto itself declares. */
const FIRST_CUSTOM_NUMBER = 1000;
const RETENTION_SOURCE = 2;
const MAX_DEPTH = 100;

/** The custom options of an element, but for those with source retention. Undefined if none is left. */
export function customOptionsOf(
  { options }: { readonly options?: object },
  target: OptionTarget,
  schema: Schema,
): OptionsMeta | undefined {
  const unknown = options && unknownFieldsOf(options, options.constructor);
  if (!unknown) return undefined;
  const custom = splitFields(unknown).filter(({ number }) => number >= FIRST_CUSTOM_NUMBER);
  const owner = schema.types.get(`.google.protobuf.${target}Options`);
  let bytes = joinBytes(custom.map((field) => field.bytes));
  try {
    if (owner?.kind === 'message') bytes = retained(bytes, owner, schema, 0);
  } catch (error) {
    throw toDeserializeError(within(error, ''), `${target}Options`);
  }
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return hex ? { protoOptions: hex } : undefined;
}

/** The fields of a message without those that have source retention, at any depth. */
function retained(bytes: Uint8Array, owner: Message, schema: Schema, depth: number): Uint8Array {
  if (depth > MAX_DEPTH) invalidModel(owner.name, `an option nests over ${MAX_DEPTH} deep`);
  const parts = splitFields(bytes).flatMap(({ number, bytes: whole }) => {
    const field = schema.fieldAt(owner, number);
    if (field?.options?.retention === RETENTION_SOURCE) return [];
    const type = field && schema.typeOf(field);
    if (type?.kind !== 'message') return [whole];
    const reader = new Reader(whole, 0, whole.length, NO_LIMITS);
    const wireType = reader.tag() & 7;
    const tag = whole.subarray(0, reader.pos);
    if (wireType === START_GROUP) {
      const end = whole.length - tag.length;
      const body = retained(whole.subarray(tag.length, end), type, schema, depth + 1);
      return [tag, body, whole.subarray(end)];
    }
    if (wireType !== LENGTH) return [whole];
    reader.length();
    const body = retained(whole.subarray(reader.pos), type, schema, depth + 1);
    const length = new Uint8Array(varintSize(body.length));
    writeVarint32(length, 0, body.length);
    return [tag, length, body];
  });
  return joinBytes(parts);
}
