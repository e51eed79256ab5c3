// Makes a module of a fragment, by importing the names that it takes for granted.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../support/root';
import type { Sample } from './samples';

const IMPORT = /^import\b[^;]*;/gm;

const entryPoints = ['', ...readdirSync(join(ROOT, 'src')).filter((name) => name !== 'values')]
  .map((name) => join(ROOT, 'src', name, 'index.ts'))
  .filter(existsSync);

function exportsOf(file: string): string[] {
  const text = readFileSync(file, 'utf8');
  const listed = [...text.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(
    ([, names]) => names.match(/\w+(?=\s*(,|$))/g) ?? [],
  );
  const declared = [
    ...text.matchAll(
      /\bexport (?:declare |abstract |async )*(?:const|let|class|function|enum|interface|type)\*? (\w+)/g,
    ),
  ].map(([, name]) => name);
  const passedOn = [...text.matchAll(/^export \* from '(\.[^']*?)(?:\.js)?'/gm)].flatMap(
    ([, path]) => exportsOf(join(dirname(file), `${path}.ts`)),
  );
  return [...listed, ...declared, ...passedOn];
}

const specifierOf = (file: string) => JSON.stringify(file.replace(/\.ts$/, '.js'));

export const contextOf = (page: string) => join(__dirname, 'context', `${page}.ts`);

export function moduleOf({ page, kind, source }: Sample): string {
  const context = contextOf(page);
  const imports = (source.match(IMPORT) ?? []).join('\n');
  const taken = new Set(imports.match(/\w+/g));
  const mentioned = new Set([...source.match(/\w+/g)!, 'Owner']);
  const lines = [imports.replace(/'\.\.?\/[^']*'/g, () => specifierOf(context))];
  // Two entry points may export one name, so the one that the page is about comes first.
  for (const file of [context, join(ROOT, 'src', page, 'index.ts'), ...entryPoints]) {
    if (!existsSync(file)) continue;
    const names = [...new Set(exportsOf(file))].filter(
      (name) => mentioned.has(name) && !taken.has(name),
    );
    names.forEach((name) => taken.add(name));
    if (names.length > 0) lines.push(`import { ${names.join(', ')} } from ${specifierOf(file)};`);
  }
  const body = source.replace(IMPORT, '').replace(/^export (default )?/gm, '');
  // In a scope of its own, a fragment may declare a name that has been imported for it.
  const opening =
    kind === 'member'
      ? `export class Sample ${taken.has('Owner') ? 'extends Owner ' : ''}{`
      : 'export async function sample() {';
  return `${lines.join(' ').replaceAll('\n', ' ')} ${opening}\n${body}}\n`;
}
