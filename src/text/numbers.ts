import { describe } from '../errors/describe.js';
import { Fault, invalidValue } from '../errors/fault.js';
import { nearName } from '../errors/suggest.js';
import { schemaNumberOf, type Scope } from '../json/schema-enum-names.js';
import type { TextField } from './spelling.js';
import type { Tokens } from './tokens.js';

const INTEGER = /^(?:[1-9]\d{0,19}|0[0-7]{0,64}|0[xX][\da-fA-F]{1,64})$/;
const FLOAT = /^((?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)f?$/i;

/** The value of a field that is a number on the wire. */
export function readNumber(
  tokens: Tokens,
  { codec, enum: enumType }: Pick<TextField, 'codec' | 'enum'>,
  scope: Scope,
): unknown {
  const { protoType, zero, holds } = codec!;
  const expected = enumType
    ? `a name or a number of ${enumType.plan.enum!.name ?? 'the enum'}`
    : `a value of type ${protoType}`;
  const sign = tokens.take('-') ? '-' : '';
  const { at } = tokens;
  const word = tokens.word(expected);
  tokens.at = at;
  if (protoType === 'float' || protoType === 'double') {
    const digits = /^inf(inity)?$/i.test(word) ? Infinity : FLOAT.exec(word)?.[1];
    if (/^nan$/i.test(word)) return NaN;
    const value = +(sign + (digits ?? invalidValue(expected, sign + word)));
    return protoType === 'float' ? Math.fround(value) : value;
  }
  if (INTEGER.test(word)) {
    const integer = BigInt(word.replace(/^0(?=\d)/, '0o')) * (sign ? -1n : 1n);
    if (protoType === 'bool' && !sign && integer < 2) return integer > 0;
    const value = typeof zero === 'bigint' ? integer : Number(integer);
    // An unsigned number has no sign at all, so even -0 is refused.
    if (holds(value) && !(sign && /^(u|fixed)/.test(protoType))) return value;
    throw new Fault('INVALID_VALUE', `${sign}${word} is out of the range of ${protoType}`);
  }
  if (protoType === 'bool' && /^(t|[tT]rue|f|[fF]alse)$/.test(sign + word)) return /^t/i.test(word);
  const named = enumType && schemaNumberOf(sign + word, enumType.plan, scope);
  if (named !== undefined) return named;
  const near = enumType && nearName(word, enumType.names.values());
  return invalidValue(expected, sign + word, near ? `. Did you mean ${describe(near)}?` : '');
}
