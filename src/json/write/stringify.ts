// JSON.stringify is the fastest way to text, but it sorts integer keys and writes -0 as 0. So such
// parts are made text by hand, and a random string holds the place of each until it is put in.
import { placeholderPrefix } from '../tree.js';

/** `JSON.stringify` escapes half a surrogate pair, which is far quicker to find than in each string. */
export const HALF_PAIR_START = '\\ud';

export const withoutHalfPairs = (text: string): string =>
  text.replace(/\\(?:\\|ud...)/g, (escape) => (escape.length === 2 ? escape : '\ufffd'));

/** Makes the text of one call. */
export class Stringifier {
  /** The parts whose placeholders have not been replaced yet. */
  private readonly parts: string[] = [];
  private readonly newLine: string;

  constructor(private readonly indent: number | undefined) {
    this.newLine = indent ? `\n${' '.repeat(indent)}` : '';
  }

  /** What to pass as `firstPart`, for JSON that is made from now on. */
  get partCount(): number {
    return this.parts.length;
  }

  /** Gives a value that `textOf` turns into this very text. */
  verbatim(text: string): string {
    return placeholderPrefix() + (this.parts.push(text) - 1);
  }

  textOf(json: unknown, firstPart: number): string {
    if (typeof json === 'number') return `${json}`;
    const text = JSON.stringify(json, undefined, this.indent);
    if (this.parts.length === firstPart) return text;
    const [start, ...pieces] = text.split(`"${placeholderPrefix()}`);
    let whole = start;
    let before = start;
    for (const piece of pieces) {
      const end = piece.indexOf('"');
      const part = this.parts[+piece.slice(0, end)];
      const margin = this.indent && /^\n */.exec(before.slice(before.lastIndexOf('\n')))?.[0];
      whole += (margin ? part.replaceAll('\n', margin) : part) + piece.slice(end + 1);
      before = piece;
    }
    this.parts.length = firstPart;
    return whole;
  }

  /** Adds a property to the text of an object, which starts as ''. */
  append(object: string, key: string, value: string): string {
    const lead = object === '' ? '{' : ',';
    const { newLine } = this;
    if (!newLine) return `${object}${lead}${key}:${value}`;
    return `${object}${lead}${newLine}${key}: ${value.replaceAll('\n', newLine)}`;
  }

  close(object: string): unknown {
    return object === '' ? {} : this.verbatim(object + (this.indent ? '\n}' : '}'));
  }
}
