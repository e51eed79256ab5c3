// Finds the files that the inputs depend on by reading them, which works for broken ones too.
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { createPathsMatcher } from 'get-tsconfig';
import { findProject } from '../print/index.js';
import { withoutExtension } from './load-inputs.js';

/** It also matches in comments, which at worst adds a file to watch. */
const IMPORT = /\b(?:from|import|require)[\s(]*['"]([^'"\n]+)['"]/g;
const ENDINGS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs', '.json'];

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

const isFile = (path: string): boolean =>
  !!attempt(() => statSync(path, { throwIfNoEntry: false })?.isFile());

/** The files that a path may mean: those that exist, or else all, as one may be written next. */
function filesFor(path: string): string[] {
  const stems = [withoutExtension(path), path, join(path, 'index')];
  const all = [path, ...stems.flatMap((stem) => ENDINGS.map((ending) => stem + ending))];
  const existing = all.filter(isFile);
  return existing.length > 0 ? existing : all;
}

/** The inputs, their tsconfig, and all that they import from outside node_modules, but for `out`. */
export function findSources(inputs: readonly string[], out: string): string[] {
  const config = attempt(() => findProject(inputs[0]).main);
  const matchAlias = config && attempt(() => createPathsMatcher(config));
  const pathsFor = (specifier: string, importer: string): string[] => {
    if (specifier.startsWith('.')) return [resolve(dirname(importer), specifier)];
    if (/^protocontract(\/|$)/.test(specifier)) return [];
    // A package of the same workspace resolves to its real path.
    const found = attempt(() => createRequire(importer).resolve(specifier));
    return [
      ...(matchAlias?.(specifier) ?? []),
      ...(found && isAbsolute(found) ? [found] : []),
    ].filter((path) => !path.includes('node_modules'));
  };
  const files = new Set(inputs.flatMap((input) => filesFor(resolve(input))));
  // A Set's iterator also visits what is added on the way.
  for (const file of files) {
    if (file === resolve(out)) continue;
    const text = attempt(() => readFileSync(file, 'utf8')) ?? '';
    for (const [, specifier] of text.matchAll(IMPORT)) {
      for (const each of pathsFor(specifier, file).flatMap(filesFor)) files.add(each);
    }
  }
  files.delete(resolve(out));
  return [...files, config?.path ?? resolve('tsconfig.json')];
}
