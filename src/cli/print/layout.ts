import { indent } from '../../schema/lines.js';

const WIDTH = 100;

/** `depth` counts the levels that the line will be indented by. */
export function fits(line: string, depth = 0): boolean {
  return line.length + 2 * depth <= WIDTH;
}

/** Items between braces: on one line where that fits, otherwise one on each. */
export function braced(head: string, items: readonly string[], tail: string, depth = 0): string[] {
  const line = `${head}{ ${items.join(', ')} }${tail}`;
  if (fits(line, depth)) return [line];
  return [`${head}{`, ...indent(items.map((item) => `${item},`)), `}${tail}`];
}

/** Joins the members of a class or an enum, with empty lines around those of several lines. */
export function stacked(groups: readonly (readonly string[])[]): string[] {
  return groups.flatMap((group, index) =>
    index > 0 && group.length + groups[index - 1].length > 2 ? ['', ...group] : group,
  );
}

/** An object literal or its type, with each entry on lines of its own. */
export function objectOf(entries: readonly (readonly string[])[]): string[] {
  return entries.length === 0 ? ['{}'] : ['{', ...indent(stacked(entries)), '}'];
}

/** The lines with `head` before the first and `tail` after the last. */
export function between(head: string, lines: readonly string[], tail: string): string[] {
  return `${head}${lines.join('\n')}${tail}`.split('\n');
}

/** An expression that a bundler drops if nothing uses its value, whatever it calls or reads. */
export function droppable(expression: readonly string[]): string[] {
  const body = expression[0].startsWith('{') ? between('(', expression, ')') : expression;
  return between('/* @__PURE__ */ (() => ', body, ')()');
}

/** A call whose last argument is an object of options, which is left out if it has none. */
export function call(
  callee: string,
  args: readonly (string | number)[],
  options: readonly string[],
  tail = '',
  depth = 0,
): string[] {
  if (options.length === 0) return [`${callee}(${args.join(', ')})${tail}`];
  return braced(`${callee}(${[...args, ''].join(', ')}`, options, `)${tail}`, depth);
}
