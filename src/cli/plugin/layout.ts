const WIDTH = 100;

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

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

export function block(head: string, body: readonly string[]): string[] {
  return body.length > 0 ? [`${head} {`, ...indent(body), '}'] : [`${head} {}`];
}

/** Joins groups of lines, with an empty line between each two. */
export function spaced(groups: readonly (readonly string[])[]): string[] {
  return groups
    .filter((group) => group.length > 0)
    .flatMap((group, index) => (index > 0 ? ['', ...group] : group));
}

/** Joins the members of a class or an enum, with empty lines around those of several lines. */
export function stacked(groups: readonly (readonly string[])[]): string[] {
  return groups.flatMap((group, index) =>
    index > 0 && group.length + groups[index - 1].length > 2 ? ['', ...group] : group,
  );
}
