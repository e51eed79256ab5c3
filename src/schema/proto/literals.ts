const ESCAPES: Record<number, string> = { 9: '\\t', 10: '\\n', 13: '\\r', 34: '\\"', 92: '\\\\' };

function escapeByte(byte: number): string {
  if (ESCAPES[byte]) return ESCAPES[byte];
  if (byte >= 32 && byte < 127) return String.fromCharCode(byte);
  return `\\${byte.toString(8).padStart(3, '0')}`;
}

/** A string, bytes, a number or a boolean as a .proto file spells it. */
export function literalOf(value: unknown): string {
  if (typeof value === 'string') {
    const escape = (char: string): string =>
      char < '\x80' ? escapeByte(char.charCodeAt(0)) : char;
    return `"${[...value].map(escape).join('')}"`;
  }
  if (ArrayBuffer.isView(value)) return `"${Array.from(value as Uint8Array, escapeByte).join('')}"`;
  if (Object.is(value, -0)) return '-0.0';
  return String(value).replace('Infinity', 'inf').replace('NaN', 'nan');
}
