import { shortestFloat } from '../../schema/shortest-float.js';
import type { Codec } from '../../types/codec.js';
import { invalidJson, NumberText } from '../tree.js';

const NUMBER = /^(-?)(0|[1-9]\d*)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;
const PLAIN_INTEGER = /^(?:0|-?[1-9]\d{0,19})$/;
const NOT_FINITE = ['NaN', 'Infinity', '-Infinity'];

// No integer or decimal has more digits, and 1e999999999 must not be spelt out.
const MAX_EXPONENT = 400;

/** The digits of a JSON number, quoted or not, with no exponent. Undefined for anything else. */
export function digitsOf(json: unknown): string | undefined {
  if (typeof json === 'number' && Math.abs(json) > Number.MAX_SAFE_INTEGER) {
    const fix = '. It may have lost digits: quote it, or give the text to fromJsonString';
    invalidJson('a number within 2^53', json, fix);
  }
  const text = json instanceof NumberText ? json.text : typeof json === 'number' ? `${json}` : json;
  const parts = typeof text === 'string' && NUMBER.exec(text);
  if (!parts) return undefined;
  const [, sign, whole, fraction = '', exponent] = parts;
  if (exponent === undefined) return text;
  if (Math.abs(+exponent) > MAX_EXPONENT) return /[1-9]/.test(whole + fraction) ? undefined : '0';
  const point = whole.length + +exponent;
  const digits = '0'.repeat(Math.max(1 - point, 0)) + (whole + fraction).padEnd(point, '0');
  const cut = Math.max(point, 1);
  const rest = digits.slice(cut);
  return sign + digits.slice(0, cut).replace(/^0+(?=\d)/, '') + (rest && `.${rest}`);
}

/** An integer as plain decimal text, however the JSON spells it: 100, "100", 1e2 or 100.0. */
export function integerTextOf(json: unknown): string {
  if (typeof json === 'string' && PLAIN_INTEGER.test(json)) return json;
  const text = digitsOf(json)?.replace(/\.0+$/, '').replace(/^-0$/, '0');
  return text && PLAIN_INTEGER.test(text) ? text : invalidJson('an integer of up to 64 bits', json);
}

export function doubleFromJson(json: unknown): number {
  let value = json instanceof NumberText ? +json.text : json;
  if (typeof json === 'string') {
    if (NOT_FINITE.includes(json)) return +json;
    if (NUMBER.test(json)) value = +json;
  }
  if (Number.isFinite(value)) return value as number;
  return invalidJson('a number within the range of a double, "NaN" or "Infinity"', json);
}

/** `JSON.stringify` would turn -0 into 0, so that goes as text too. */
export function doubleToJson(value: number): number | string {
  if (value === 0) return 1 / value < 0 ? '-0' : 0;
  return Number.isFinite(value) ? value : `${value}`;
}

/** With the fewest digits. Most floats have few decimal places, which are found without text. */
export function floatToJson(float: number): number | string {
  if (Math.abs(float) < 2 ** 24) {
    for (let scale = 1; scale <= 1e12; scale *= 10) {
      const rounded = Math.round(float * scale) / scale;
      if (Math.fround(rounded) === float) return doubleToJson(rounded);
    }
  }
  return doubleToJson(shortestFloat(float));
}

/** The lowest value of a 32-bit integer type. */
export const leastOf = (codec: Codec): number => (codec.holds(-1) ? -(2 ** 31) : 0);
