import { within, withinItem } from '../../errors/fault.js';
import { cached } from '../../types/cache.js';

/** Source text that we wrote ourselves. */
export class Code {
  constructor(readonly text: string) {}
}

/** Strings become quoted literals and numbers must be integers, so no name can turn into code. */
export type Fragment = Code | readonly Fragment[] | string | number | false | undefined;

export function js(pieces: TemplateStringsArray, ...fragments: Fragment[]): Code {
  let text = pieces[0];
  for (let index = 0; index < fragments.length; index++) {
    text += render(fragments[index]) + pieces[index + 1];
  }
  return new Code(text);
}

function render(fragment: Fragment): string {
  if (fragment instanceof Code) return fragment.text;
  if (typeof fragment === 'string') return JSON.stringify(fragment);
  if (typeof fragment === 'number') return `${BigInt(fragment)}`;
  return fragment ? fragment.map(render).join('') : '';
}

let compiledCount = 0;

/** The values that one piece of generated code refers to. */
export class Scope {
  private readonly names = new Map<unknown, Code>();

  /** An identifier for any value. The optimizer treats it as a constant. */
  ref(value: unknown): Code {
    return cached(this.names, value, () => js`$${this.names.size}`);
  }

  /** A statement that calls the function with the object `o`. */
  callIfAny(callback: ((owner: object) => void) | undefined): Fragment {
    return callback && js`${this.ref(callback)}(o);`;
  }

  /** Adds the member `m` of `labels` and the item `i`, unless negative, to the path of a fault. */
  locatingFaults(labels: readonly string[], body: Code): Code {
    const locate = (error: unknown, member: number, item: number, owner: object): unknown =>
      member < 0 ? error : within(withinItem(error, item), labels[member], owner);
    return js`try {${body}\n} catch (error) { throw ${this.ref(locate)}(error, m, i, o); }`;
  }

  /** Runs statements that end by returning a function. */
  compile<T>(body: Code): T {
    // V8 gives equal sources one body of machine code, which would then serve several classes.
    const source = js`'use strict'; // protocontract ${compiledCount++}\n${body}`;
    const parameters = [...this.names.values()].map((name) => name.text);
    return new Function(parameters.join(), source.text)(...this.names.keys()) as T;
  }
}

let evalAllowed: boolean | undefined;

/** Tries once only, since a browser reports each refusal. */
export function isEvalAllowed(): boolean {
  try {
    return (evalAllowed ??= new Function('return true')() === true);
  } catch {
    return (evalAllowed = false);
  }
}
