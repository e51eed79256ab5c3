import { spaced } from '../../schema/lines.js';
import type { Comments } from '../../schema/translate/description.js';
import { escapeUnprintable } from './literals.js';

/** What compilers, bundlers and test runners obey anywhere in a comment. */
const PRAGMA =
  /@(?=ts-|jsx|internal|(?:no)?flow\b|jest-|vite|__[A-Z_]+__|\s*source(?:Mapping)?URL)/gi;
const HASH_PRAGMA = /#(?=__[A-Z_]+__|\s*source(?:Mapping)?URL)/g;
/** What linters and formatters obey at the start of one. */
const LINT_DIRECTIVE = /^(\s*)(?=(?:es|ts|ox)lint\b|(?:prettier|biome|deno-lint)-ignore)/;

/** One line of text that stays text in any comment. Editors show the entities as their signs. */
export function harmless(line: string): string {
  return escapeUnprintable(line)
    .replaceAll('*/', '*\\/')
    .replace(PRAGMA, '&#64;')
    .replace(HASH_PRAGMA, '&#35;')
    .replace(LINT_DIRECTIVE, '$1\\');
}

function linesOf(text: string): string[] {
  const lines = text.split(/\r\n|[\n\r\u2028\u2029]/).map((line) => harmless(line.trimEnd()));
  while (lines[0] === '') lines.shift();
  while (lines.at(-1) === '') lines.pop();
  return lines;
}

/** `//` comments, with an empty line between each two. */
export function printNotes(notes: readonly string[] = []): string[] {
  return spaced(notes.map((note) => linesOf(note).map((line) => `// ${line}`.trimEnd())));
}

/** The comments of an element as JSDoc, after those that stand apart from it. */
export function printComments({ doc = '', notes, isDeprecated }: Comments = {}): string[] {
  const above = printNotes(notes);
  if (above.length > 0) above.push('');
  const lines = spaced([linesOf(doc), isDeprecated ? ['@deprecated'] : []]);
  if (lines.length <= 1) return [...above, ...lines.map((line) => `/** ${line} */`)];
  return [...above, '/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'];
}
