import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/root';
import type { Workspace } from './workspace';

const PACKAGE = join(ROOT, 'node_modules/google-proto-files');
const isWellKnown = (name: string) => name.startsWith('google/protobuf/');

/** The schemas of Google's APIs, in order. */
export function googleProtos(): string[] {
  return readdirSync(join(PACKAGE, 'google'), { recursive: true, encoding: 'utf8' })
    .map((name) => `google/${name.replaceAll('\\', '/')}`)
    .filter((name) => name.endsWith('.proto') && !isWellKnown(name))
    .sort();
}

/** A folder with these files and all that they import, and the names of them all. */
export function withImports(workspace: Workspace, roots: readonly string[]) {
  const input = workspace.schemas({});
  const names = new Set(roots);
  for (const name of names) {
    cpSync(join(PACKAGE, name), join(input, name));
    const text = readFileSync(join(PACKAGE, name), 'utf8');
    for (const [, path] of text.matchAll(/^import (?:public )?"(.*)";/gm)) {
      if (!isWellKnown(path)) names.add(path);
    }
  }
  return { input, names: [...names] };
}
