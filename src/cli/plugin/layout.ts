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

/** Joins the members of a class or an enum, which stay close together while each is one line. */
export function stacked(groups: readonly (readonly string[])[]): string[] {
  return groups.some((group) => group.length > 1) ? spaced(groups) : groups.flat();
}
