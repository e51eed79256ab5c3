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
