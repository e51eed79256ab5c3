/** Source text that we wrote ourselves. It has one statement a line, and any indentation. */
export class Code {
  constructor(readonly text: string) {}
}

/**
 * Strings become quoted literals and numbers must be integers, so no name can turn into code. The
 * items of an array become lines.
 */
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
  return fragment ? fragment.map(render).join('\n') : '';
}

/** The fragments that are not empty, with an operator between them. */
export function joined(fragments: readonly Fragment[], operator: Code): Code {
  return new Code(fragments.map(render).filter(Boolean).join(operator.text));
}

export const isIdentifier = (name: string): boolean => /^[a-z_$][\w$]*$/i.test(name);

export function property(owner: Code, key: string): Code {
  return isIdentifier(key) ? js`${owner}.${new Code(key)}` : js`${owner}[${key}]`;
}

/**
 * Gives an identifier for a value that the source needs. Evaluating passes the value in, and
 * printing imports or rebuilds it. Either way the optimizer treats it as a constant.
 */
export type Refer = (value: unknown) => Code;

/** Gives statements that end by returning a function. */
export type Generate = (refer: Refer) => Code;
