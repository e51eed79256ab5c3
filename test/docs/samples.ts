import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT } from '../support/root';

export const manual = readdirSync(join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

export const pages = ['README.md', 'CONTRIBUTING.md', ...manual].map((path) => ({
  path,
  name: path === 'docs/README.md' ? 'index' : basename(path, '.md'),
  text: readFileSync(join(ROOT, path), 'utf8'),
}));

// Nothing here compiles C#, so a block of it counts only as an excerpt.
const FENCE =
  /^( *)```([jt]sx?|[cm][jt]s|typescript|javascript|csharp(?= from=))\b *([^\n]*)\n(.*?)^\1```/gms;

/** Each block of code. `kind` is what follows the language in its fence, and says how it is checked. */
export const samples = pages.flatMap(({ name: page, text }) =>
  [...text.matchAll(FENCE)].map(([, , language, kind, source], index) => ({
    page,
    name: `${page}-${index + 1}`,
    language,
    kind,
    source,
  })),
);

export type Sample = (typeof samples)[number];

/** The lines that a program's comments say that it prints. */
export const promisedBy = (source: string) =>
  [...source.matchAll(/^ *console\.log\(.*\); \/\/ (.*)/gm)].map(([, line]) => line);
