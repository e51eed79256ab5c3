import { describe } from '../../errors/describe.js';
import { Fault, tooDeep, within } from '../../errors/fault.js';
import { numberFrom, RecordBuilder, type JsonRecord, type NumberText } from '../tree.js';
import { placeOf } from './text.js';

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const WORDS = [true, false, null];

const QUOTE = 0x22;
const COMMA = 0x2c;
const MINUS = 0x2d;
const COLON = 0x3a;
const OPEN_ARRAY = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_ARRAY = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

// The reader counts messages exactly. These only keep the parser from the end of the stack, where
// V8 ends the process if it has to compile a regular expression.
const LEVELS_PER_MESSAGE = 4;
const SPARE_DEPTH = 8;
const MOST_LEVELS = 2500;

/** How many objects and arrays may be open at once. */
export const levelsFor = (maxDepth: number): number =>
  Math.min((maxDepth + SPARE_DEPTH) * LEVELS_PER_MESSAGE, MOST_LEVELS);

// An integer of this many digits is exact as a double.
const SAFE_DIGITS = 15;

// V8 copies a shorter string. A longer one that is cut from the text keeps all of that alive.
const COPIED_LENGTH = 12;

/**
 * Unlike `JSON.parse`, it keeps the digits of numbers and the order of keys, refuses a repeated
 * key, and says the same about bad text on every host.
 */
export class ExactParser {
  private pos = 0;
  private levelsLeft: number;

  constructor(
    private readonly text: string,
    maxDepth: number,
  ) {
    this.levelsLeft = levelsFor(maxDepth);
  }

  parse(): unknown {
    const value = this.value();
    this.peek();
    return this.pos < this.text.length ? this.unexpected('the end of the text') : value;
  }

  /** Skips white space, and gives the character after it. */
  private peek(): number {
    for (const { text } = this; ; this.pos++) {
      const code = text.charCodeAt(this.pos);
      if (code !== 0x20 && code !== 0x0a && code !== 0x0d && code !== 0x09) return code;
    }
  }

  private take(code: number): boolean {
    if (this.peek() !== code) return false;
    this.pos++;
    return true;
  }

  private value(): unknown {
    const code = this.peek();
    if (code === QUOTE) return this.string(true);
    if (code === OPEN_OBJECT || code === OPEN_ARRAY) {
      if (--this.levelsLeft < 0) tooDeep();
      const nested = code === OPEN_OBJECT ? this.object() : this.array();
      this.levelsLeft++;
      return nested;
    }
    if (code === MINUS || (code >= 0x30 && code <= 0x39)) return this.number();
    const word = WORDS.find((each) => this.text.startsWith(`${each}`, this.pos));
    if (word === undefined) this.unexpected('a value');
    this.pos += `${word}`.length;
    return word;
  }

  private object(): JsonRecord {
    const builder = new RecordBuilder();
    const { record } = builder;
    this.pos++;
    if (this.take(CLOSE_OBJECT)) return record;
    do {
      if (this.peek() !== QUOTE) this.unexpected('a key in double quotes');
      const start = this.pos;
      const key = this.string(false);
      if (!this.take(COLON)) this.unexpected('a colon');
      try {
        if (Object.hasOwn(record, key)) this.fail(`the key ${describe(key)} appears twice`, start);
        builder.add(key, this.value());
      } catch (error) {
        throw within(error, /^[a-z_$][\w$]{0,99}$/i.test(key) ? `.${key}` : `[${describe(key)}]`);
      }
    } while (this.take(COMMA));
    if (!this.take(CLOSE_OBJECT)) this.unexpected('a comma or }');
    return builder.finish();
  }

  private array(): unknown[] {
    const items: unknown[] = [];
    this.pos++;
    if (this.take(CLOSE_ARRAY)) return items;
    try {
      do items.push(this.value());
      while (this.take(COMMA));
    } catch (error) {
      throw within(error, `[${items.length}]`);
    }
    if (!this.take(CLOSE_ARRAY)) this.unexpected('a comma or ]');
    // A list that has grown has room to spare, which for a short one is most of it.
    return items.length < 64 ? items.slice() : items;
  }

  private string(isKept: boolean): string {
    const { text, pos: start } = this;
    let pos = start + 1;
    let hasEscape = false;
    for (let code; (code = text.charCodeAt(pos)) !== QUOTE; pos++) {
      if (code >= 0x20 && code !== BACKSLASH) continue;
      ESCAPE.lastIndex = this.pos = pos;
      if (code !== BACKSLASH) this.unexpected('the rest of a string');
      if (!ESCAPE.test(text)) this.unexpected('an escape such as \\n or \\\\');
      hasEscape = true;
      pos++;
    }
    this.pos = pos + 1;
    const isCut = !hasEscape && (!isKept || pos - start - 1 <= COPIED_LENGTH);
    return isCut ? text.slice(start + 1, pos) : JSON.parse(text.slice(start, pos + 1));
  }

  private number(): number | NumberText {
    const { text, pos: start } = this;
    let pos = start;
    let integer = 0;
    let code;
    for (; (code = text.charCodeAt(pos)) >= 0x30 && code <= 0x39; pos++) {
      integer = integer * 10 + code - 0x30;
    }
    const goesOn = code === MINUS || code === 0x2e || (code | 0x20) === 0x65;
    if (!goesOn && pos - start <= SAFE_DIGITS && text.charCodeAt(start) !== 0x30) {
      this.pos = pos;
      return integer;
    }
    NUMBER.lastIndex = start;
    if (!NUMBER.test(text)) this.unexpected('a number');
    return numberFrom(text.slice(start, (this.pos = NUMBER.lastIndex)));
  }

  private unexpected(expected: string): never {
    const { text, pos } = this;
    if (pos < text.length)
      this.fail(`expected ${expected}, got ${describe(text.slice(pos, pos + 12))}`, pos);
    throw new Fault('TRUNCATED', `expected ${expected}, but the text ends`);
  }

  private fail(reason: string, pos: number): never {
    throw new Fault('MALFORMED', `${reason} (${placeOf(this.text, pos)})`);
  }
}
