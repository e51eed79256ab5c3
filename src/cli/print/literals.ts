/** Controls but for the tab, line separators, and marks that reorder the text around them. */
const UNPRINTABLE = /(?!\t)[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

export function escapeUnprintable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function quote(text: string): string {
  const escaped = escapeUnprintable(JSON.stringify(text).slice(1, -1));
  return `'${escaped.replace(/\\.|'/g, (match) => ({ '\\"': '"', "'": "\\'" })[match] ?? match)}'`;
}

/** The source of a primitive, of bytes, of a date, or of an array or a plain object of those. */
export function literalOf(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (Array.isArray(value)) return `[${value.map(literalOf).join(', ')}]`;
  if (value instanceof Date) return `new Date(${quote(value.toISOString())})`;
  if (value instanceof Uint8Array) {
    return `new Uint8Array(${value.length > 0 ? literalOf([...value]) : 0})`;
  }
  if (typeof value === 'object' && value) {
    const entries = Object.entries(value).map(([key, each]) => `${key}: ${literalOf(each)}`);
    return `{ ${entries.join(', ')} }`;
  }
  return Object.is(value, -0) ? '-0' : String(value);
}
