// Text as lists of lines: what the printers of schemas, classes and tables share.

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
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
