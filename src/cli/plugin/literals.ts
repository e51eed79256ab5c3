const FLOATS = new Map([
  ['inf', 'Infinity'],
  ['-inf', '-Infinity'],
  ['nan', 'NaN'],
  ['-nan', 'NaN'],
]);

const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

export function quote(text: string): string {
  const escaped = JSON.stringify(text).slice(1, -1);
  return `'${escaped.replace(/\\.|'/g, (match) => ({ '\\"': '"', "'": "\\'" })[match] ?? match)}'`;
}

/** The source of a scalar's default, from the text in its descriptor. Without one, of its zero. */
export function scalarLiteral(scalar: string, text?: string): string {
  if (scalar === 'string') return quote(text ?? '');
  if (scalar === 'bool') return `${text === 'true'}`;
  if (scalar === 'bytes') return `new Uint8Array(${text ? `[${unescape(text).join(', ')}]` : 0})`;
  if (scalar.endsWith('64')) return `${BigInt(text ?? 0)}n`;
  const number = Number(text ?? 0);
  return FLOATS.get(text ?? '') ?? (Object.is(number, -0) ? '-0' : `${number}`);
}

/** A default of bytes comes with the escapes of C. */
function unescape(text: string): number[] {
  const pieces = text.matchAll(/\\([0-7]{1,3})|\\x([\da-fA-F]{1,2})|\\(.)|(.)/gsu);
  return [...pieces].flatMap(([, octal, hex, escaped, plain]) => {
    if (plain) return [...Buffer.from(plain)];
    if (escaped) return ESCAPES[escaped] ?? escaped.charCodeAt(0);
    return octal ? parseInt(octal, 8) : parseInt(hex, 16);
  });
}
