// A compiler does not tell its plugins where their files go.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readSettings } from '../print/index.js';
import { PluginError } from './protocol.js';

/** The `out` of each entry for this plugin. It takes buf's usual layout, and not all of YAML. */
function foldersOfTemplate(): string[] {
  if (!existsSync('buf.gen.yaml')) return [];
  return readSettings('buf.gen.yaml')
    .replace(/(^|\s)#.*/g, '')
    .split(/^\s*-\s+(?=\{|\w+:)/m)
    .filter((entry) => entry.includes('protocontract'))
    .flatMap((entry) => /\bout:\s*['"]?([^'",}\r\n]+)/.exec(entry)?.[1].trim() ?? []);
}

function projectsBelow(folder: string, depth: number): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name))
      .map(({ name }) => join(folder, name))
      .flatMap((inner) => [
        ...(existsSync(join(inner, 'tsconfig.json')) ? [inner] : []),
        ...(depth > 1 ? projectsBelow(inner, depth - 1) : []),
      ]);
  } catch {
    // A folder that cannot be read is not where the files go.
    return [];
  }
}

/** The folders that the files may land in. `project` is the option of that name. */
export function possibleFolders(project: string | undefined): string[] {
  if (project !== undefined) {
    if (statSync(project, { throwIfNoEntry: false })?.isDirectory()) return [project];
    throw new PluginError(`Expected project to be a folder, got "${project}"`);
  }
  const named = foldersOfTemplate();
  if (named.length > 0) return named;
  return ['.', ...projectsBelow('.', 2)].map((folder) => join(folder, 'src'));
}
