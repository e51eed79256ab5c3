import { describe } from '../errors/describe.js';
import { Fault } from '../errors/fault.js';
import type { Assembler } from '../json/assembler.js';

// As in protoc, only a line feed ends a comment.
const SPACE = /[ \t-\r]*(?:#[^\n]*)?/y;
const WORD = /[\d.][\w.]*(?:(?<=[\d.][eE])[+-]\w*)?|\w+/y;
const IN_BRACKETS = /[\w./~%!$&()*+,;=-]*/y;
const ESCAPE = /[0-7]{1,3}|[xX][\da-fA-F]{1,2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[abfnrtv?\\'"]/y;
const ESCAPED: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const LONGEST_URL = 4096;

/** A cursor over text, which rests on the start of a token. */
export class Tokens {
  private pos = 0;
  /** Where the token that was last looked at starts. An error points there. */
  at = 0;

  constructor(private readonly text: string) {
    this.advance(0);
  }

  /** The first character of the next token, or '' at the end. */
  peek(): string {
    return this.text.charAt((this.at = this.pos));
  }

  /** The next characters, whatever tokens they are. */
  ahead(count: number): string {
    return this.text.slice(this.pos, this.pos + count);
  }

  take(symbol: string): boolean {
    if (this.peek() !== symbol) return false;
    this.advance(1);
    return true;
  }

  expect(symbol: string, expected = symbol): void {
    if (!this.take(symbol)) this.unexpected(expected);
  }

  /** A name or a number, with no sign. */
  word(expected: string): string {
    this.peek();
    const word = this.match(WORD) || this.unexpected(expected);
    this.advance(word.length);
    return word;
  }

  /** The name of a field: a word, or an extension or a type URL with its brackets. */
  name(expected: string): string {
    if (!this.take('[')) return this.word(expected);
    const { at } = this;
    let name = '';
    for (let part; (part = this.match(IN_BRACKETS)); this.advance(part.length)) {
      if ((name += part).length > LONGEST_URL) break;
    }
    this.expect(']');
    this.at = at;
    return `[${name}]`;
  }

  get isAtString(): boolean {
    const next = this.peek();
    return next === '"' || next === "'";
  }

  /** Adds the bytes of a string, and of those that directly follow it. */
  string(out: Pick<Assembler, 'byte'>): void {
    const { text } = this;
    if (!this.isAtString) this.unexpected('a string in quotes');
    const { at } = this;
    do {
      const quote = text.charCodeAt(this.pos++);
      for (let code; (code = text.codePointAt(this.pos) ?? 0) !== quote;) {
        this.at = this.pos;
        if (code === 0 || code === 10) this.unexpected('the closing quote');
        this.pos += code > 0xffff ? 2 : 1;
        if (code === 0x5c) this.escape(out);
        else addUtf8(out, code);
      }
      this.advance(1);
    } while (this.isAtString);
    this.at = at;
  }

  unexpected(expected: string): never {
    const { text, at } = this;
    if (at >= text.length) throw new Fault('TRUNCATED', `expected ${expected}, but the text ends`);
    throw new Fault('MALFORMED', `expected ${expected}, got ${describe(text.slice(at, at + 12))}`);
  }

  private escape(out: Pick<Assembler, 'byte'>): void {
    const escape = this.match(ESCAPE) || this.unexpected('an escape such as \\n, \\xff or \\\\');
    this.pos += escape.length;
    const [kind] = escape;
    const hex = parseInt(escape.slice(1), 16);
    if (kind === 'u' || kind === 'U') return addUtf8(out, hex);
    if (kind === 'x' || kind === 'X') return out.byte(hex);
    const octal = parseInt(escape, 8);
    if (octal > 255) this.unexpected('an octal escape up to \\377');
    out.byte(octal >= 0 ? octal : (ESCAPED[kind] ?? kind.charCodeAt(0)));
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.pos;
    return pattern.test(this.text) ? this.text.slice(this.pos, pattern.lastIndex) : '';
  }

  /** Steps over characters, and then over white space and comments. */
  private advance(count: number): void {
    this.pos += count;
    for (let space; (space = this.match(SPACE));) this.pos += space.length;
  }
}

export function addUtf8(out: Pick<Assembler, 'byte'>, code: number): void {
  if (code < 0x80) return out.byte(code);
  if (code > 0x10ffff || code >> 11 === 0x1b) {
    const reason = `expected a Unicode character, got U+${code.toString(16).toUpperCase()}. Write a surrogate pair as one \\U escape`;
    throw new Fault('INVALID_VALUE', reason);
  }
  const rest = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  out.byte((0xf80 >> rest) | (code >> (6 * rest)));
  for (let left = rest - 1; left >= 0; left--) out.byte(0x80 | ((code >> (6 * left)) & 0x3f));
}
