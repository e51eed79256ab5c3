import { invalidModel } from '../../errors/errors.js';
import type { Reference } from './description.js';

const words = (text: string): string[] => text.trim().split(/\s+/);

export const KEYWORDS = words(`
  abstract any arguments as asserts await bigint boolean break case catch class const continue
  debugger declare default delete do else enum eval export extends false finally for function if
  implements import in infer instanceof interface intrinsic keyof let never new null number object
  package private protected public readonly return static string super switch symbol this throw true
  try type typeof undefined unique unknown var void while with yield`);

/** Those that generated code uses, or that compilers use when they lower decorators and modules. */
const GLOBALS = words(`
  Array BigInt Boolean Date Function Infinity Map NaN Number Object Reflect String Symbol TypeError
  Uint8Array exports globalThis module require`);

/** As exports, these change what a module loader makes of the module. */
const LOADER_NAMES = words('__esModule __proto__ then');

const OWN_NAMES = words('DataFormat Forward ProtoContract ProtoInclude ProtoMember enumOf mapOf');

/** Each clash makes a name longer, so a hostile schema could otherwise fill the heap with them. */
const MAX_CLASHES = 100;

/** Hands out identifiers. One that is taken gets underscores appended until it is free. */
export class Names {
  private readonly taken: Set<string>;

  constructor(taken: Iterable<string>) {
    this.taken = new Set(taken);
  }

  static ofModule(taken: readonly string[] = []): Names {
    return new Names([...KEYWORDS, ...GLOBALS, ...LOADER_NAMES, ...OWN_NAMES, ...taken]);
  }

  /** Keywords make fine properties, but what every object inherits has a type of its own. */
  static ofClass(inherited: readonly string[] = []): Names {
    return new Names([...Object.getOwnPropertyNames(Object.prototype), ...inherited]);
  }

  static ofEnum(): Names {
    return new Names(['__proto__']);
  }

  /** A client with a method `then` would be taken for a promise. */
  static ofService(): Names {
    return Names.ofClass(['then']);
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  claim(wanted: string): string {
    let name = wanted;
    while (this.taken.has(name)) {
      name += '_';
      if (name.length - wanted.length > MAX_CLASHES) {
        invalidModel(wanted, `over ${MAX_CLASHES} names of one scope would be spelt like it`);
      }
    }
    this.taken.add(name);
    return name;
  }

  /** For something of another module: its own name if that is free, or else its alias. */
  claimFor({ identifier, alias = identifier }: Omit<Reference, 'module'>): string {
    return this.claim(this.has(identifier) ? alias : identifier);
  }
}

export { propertyName as camelCase } from '../../plan/names.js';
