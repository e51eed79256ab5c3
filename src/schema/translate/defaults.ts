import { ModelError } from '../../errors/errors.js';
import type { Constant, TypeDescription } from './description.js';
import type { FieldDescriptor } from './descriptors.js';
import type { Options } from './options.js';
import type { Enum } from './schema.js';

const FLOATS = new Map([
  ['inf', Infinity],
  ['-inf', -Infinity],
]);

const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

/** A scalar's default, from the text in its descriptor. Without one, its zero. */
export function scalarDefault(scalar: string, text?: string): Constant {
  if (scalar === 'string') return text ?? '';
  if (scalar === 'bool') return text === 'true';
  if (scalar === 'bytes') return Uint8Array.from(unescape(text ?? ''));
  if (scalar.endsWith('64')) return BigInt(text ?? 0);
  return FLOATS.get(text ?? '') ?? Number(text ?? 0);
}

/** The number of the declared default, or else of the first value. */
export function enumDefault({ name, defaultValue }: FieldDescriptor, type: Enum): number {
  const { values } = type.descriptor;
  if (defaultValue === undefined) return values[0].number;
  const named = values.find((value) => value.name === defaultValue);
  if (named) return named.number;
  // protobuf-net writes a number where the enum has no name for it, and buf lets that pass.
  if (/^-?\d+$/.test(defaultValue)) return Number(defaultValue);
  throw new ModelError(
    'INVALID_MODEL',
    `The default of ${name} is ${defaultValue}, which ${type.name} lacks`,
  );
}

/** What holds the type, if it is a 64-bit integer. `usual` is the option `int64`. */
export function int64FormOf(
  type: TypeDescription,
  usual: Options['int64'],
): Options['int64'] | undefined {
  return type.kind === 'named' && type.name.endsWith('64') ? (type.int64 ?? usual) : undefined;
}

/** What holds a constant, which is a member or an extension. */
export interface Holder {
  readonly type: TypeDescription;
  /** What an error calls it. */
  readonly subject: string;
}

/** The constant as a program has it, where a 64-bit integer may be a number or a string. */
export function heldConstant(
  value: Constant,
  { type, subject }: Holder,
  usual: Options['int64'],
): Constant {
  const form = int64FormOf(type, usual) ?? 'bigint';
  if (form !== 'number') return form === 'string' ? `${value}` : value;
  if (Number.isSafeInteger(Number(value))) return Number(value);
  const fix =
    'int64' in type && type.int64 ? 'its jstype to JS_STRING' : 'int64 to bigint or string';
  const reason = `The default of ${subject} is ${value}, which a number cannot hold exactly`;
  throw new ModelError('INVALID_MODEL', `${reason}. Set ${fix}`);
}

/** A default of bytes comes with the escapes of C. */
function unescape(text: string): number[] {
  const pieces = text.matchAll(/\\([0-7]{1,3})|\\x([\da-fA-F]{1,2})|\\(.)|(.)/gsu);
  return [...pieces].flatMap(([, octal, hex, escaped, plain]) => {
    if (plain) return plain < '\x80' ? plain.charCodeAt(0) : [...new TextEncoder().encode(plain)];
    if (escaped) return ESCAPES[escaped] ?? escaped.charCodeAt(0);
    return octal ? parseInt(octal, 8) : parseInt(hex, 16);
  });
}
