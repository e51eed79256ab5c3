import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { compareLocks, isUnsafe, lineOf, lockOf } from '../check/index.js';
import { loadInputs } from '../compile/load-inputs.js';
import type { Style } from '../print/index.js';
import { loadFiles, loadModules, type Exports } from './load.js';
import { previousFiles } from './output.js';
import type { Report } from './report.js';
import type { Translation } from './translate/translate.js';

async function loadPrevious(folder: string, names: readonly string[]): Promise<Exports> {
  const index = resolve(folder, names[0]);
  // No generated file imports a precompiled module, so the folder stands in for that.
  if (index.endsWith('.ts')) return (await loadInputs([index], resolve(folder)))[0];
  const read = (name: string): string => readFileSync(resolve(folder, name), 'utf8');
  // Node needs the endings that a bundler does without.
  const withEndings = (text: string): string =>
    text.replace(/( from ['"]\.\/[^'"]+?)(?:\.js)?(['"];?)$/gm, '$1.js$2');
  return loadFiles(names.map((name) => ({ name, content: withEndings(read(name)) })));
}

/** Warns where the new classes would not read what those in the folder wrote, as `check` would. */
export async function compareWithPrevious(
  folder: string,
  { modules }: Translation,
  style: Style,
  report: Report,
): Promise<void> {
  const names = previousFiles(folder);
  if (names.length === 0) return;
  let before;
  try {
    before = lockOf([await loadPrevious(folder, names)]);
  } catch (error) {
    const [reason] = (error as Error).message.split('\n');
    return report.warning(`cannot compare with the classes in ${folder}: ${reason}`);
  }
  const { changes } = compareLocks(before, lockOf([await loadModules(modules, style)]));
  const unsafe = changes.filter(isUnsafe);
  // The fixes that `check` gives are for classes that are written by hand.
  for (const change of unsafe) report.warning(lineOf({ ...change, fix: undefined }));
  if (unsafe.length === 0) return;
  report.warning('if stored data or a running program depends on this, undo the change in C#.');
}
