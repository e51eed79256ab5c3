import * as runtime from '../../precompiled/index.js';
import { KEYWORDS } from '../../schema/translate/names.js';

/** The globals and the locals of generated source. */
const RESERVED = `exports module require Array Date Infinity Map Math NaN Object Symbol Instance
  bytes codec codecOf count declared end endTag entries entry error initial isBlank item items key
  mapped member merging model object plan pos read reader routed settings small start tag type use value
  view wanted write writer isNextSeen`.split(/\s+/);

/** Hands out identifiers that differ from each other and from those of an outer scope. */
export class Identifiers {
  private readonly taken = new Set<string>();

  constructor(private readonly outer?: Identifiers) {
    if (!outer) this.taken = new Set([...KEYWORDS, ...RESERVED, ...Object.keys(runtime)]);
  }

  /** A name for the outer scope has to differ from those of every inner one, so all share this. */
  private readonly everywhere: Set<string> = new Set();

  claim(wish: string): string {
    const base = wish
      .replace(/[^\p{ID_Continue}$]+/gu, '_')
      .replace(/^(?![\p{ID_Start}$_])|^(isSeen|readLevel|\$)\d|^\w+\d(Clamped)?Array$/u, '_$&');
    const { everywhere } = this.outer ?? this;
    const isTaken = (name: string): boolean =>
      this.taken.has(name) || (this.outer ? this.outer.taken.has(name) : everywhere.has(name));
    let name = base;
    for (let count = 2; isTaken(name); count++) name = `${base}_${count}`;
    this.taken.add(name);
    everywhere.add(name);
    return name;
  }
}
