// Integers whose JavaScript value is text.
import { quote } from '../errors/describe.js';
import { invalidValue } from '../errors/fault.js';
import { nearName } from '../errors/suggest.js';
import type { Reader } from '../wire/reader.js';
import { sizeOfText } from '../wire/sizes.js';
import type { ScalarCodec } from './codec.js';
import { checkUnderlying, expectedOfEnum, isEnumValue } from './enums.js';
import { ProtoType, type Adapt, type UnderlyingType } from './expressions.js';
import { make } from './recipes.js';

type Integer = number | bigint;

/** Only the spelling that reading gives, so that the text comes back as it was. */
const DECIMAL = /^(?:0|-?[1-9]\d{0,19})$/;

/** Each integer is the first of its names, or else its decimal text. */
export function textCodec(
  integer: ScalarCodec<Integer>,
  values: Readonly<Record<string, Integer>> = {},
): ScalarCodec<string> {
  const numbers = new Map(Object.entries(values));
  const names = new Map([...numbers].reverse().map(([name, number]) => [number, name]));
  const toText = (number: Integer): string => names.get(number) ?? `${number}`;
  const readText = (reader: Reader, number: Integer): string => {
    const name = names.get(number);
    if (name !== undefined) return name;
    const text = `${number}`;
    // A long one takes the place of a bigint that has been counted.
    reader.spend(Math.min(sizeOfText(text.length), 32));
    return text;
  };
  const toInteger = (value: unknown): Integer | undefined => {
    const named = numbers.get(value as string);
    if (named !== undefined || typeof value !== 'string' || !DECIMAL.test(value)) return named;
    const number = typeof integer.zero === 'bigint' ? BigInt(value) : +value;
    return integer.holds(number) && !names.has(number) ? number : undefined;
  };
  const refuse = (value: unknown): never => {
    if (numbers.size === 0) invalidValue(`${integer.protoType} as decimal text`, value);
    const near = typeof value === 'string' && nearName(value, numbers.keys());
    const known = [...numbers.keys()].slice(0, 10).map(quote).join(', ');
    const expected = `one of ${known}${numbers.size > 10 ? '...' : ''}`;
    return invalidValue(expected, value, near ? `. Did you mean ${quote(near)}?` : '');
  };
  return {
    protoType: integer.protoType,
    zero: toText(integer.zero),
    skipsZero: integer.skipsZero,
    holds: (value) => {
      const number = toInteger(value);
      return number !== undefined && toText(number) === value;
    },
    identity: toInteger,
    wireType: integer.wireType,
    write: (writer, pos, value) => integer.write(writer, pos, toInteger(value) ?? refuse(value)),
    read: (reader) => readText(reader, integer.read(reader)),
    otherWireTypes: integer.otherWireTypes,
    readOther: (reader, tag) => readText(reader, integer.readOther!(reader, tag)),
  };
}

const decimalText: Adapt = (integer, refuse) =>
  typeof integer.zero === 'bigint'
    ? make(textCodec, integer as ScalarCodec<Integer>)
    : refuse(`asString does not take '${integer.protoType}'`);

const namedText: Adapt = (integer, refuse, values) => {
  checkUnderlying(integer, refuse);
  const isValid = ([name, value]: [string, unknown]): boolean =>
    isEnumValue(integer, value) && !DECIMAL.test(name);
  return values && Object.entries(values).every(isValid)
    ? make(textCodec, integer as ScalarCodec<Integer>, values as Record<string, Integer>)
    : refuse(
        `asName takes names that are no numbers, as in asName({ [Size.Small]: 0 }), with ${expectedOfEnum(integer)}`,
      );
};

/** A 64-bit integer as decimal text, such as `'9007199254740993'`. Absent reads as `'0'`. */
export function asString(
  name: 'int64' | 'uint64' | 'sint64' | 'fixed64' | 'sfixed64',
): ProtoType<string> {
  return new ProtoType({ kind: 'asString', name, adapt: decimalText });
}

/**
 * A union of literals or a string enum, carried as a protobuf enum. Absent reads as the name of 0.
 * A number that has no name reads as its decimal text, such as `'7'`, and is written back.
 * @param name What a schema calls the enum.
 * @example asName({ open: 0, paid: 1 })
 */
export function asName<Name extends string>(
  values: Readonly<Record<Name, number | bigint>>,
  name?: string,
  underlying: UnderlyingType = 'int32',
): ProtoType<Name> {
  return new ProtoType({ kind: 'asName', values, name, underlying, adapt: namedText });
}
