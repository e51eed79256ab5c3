import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as core from '../../index.js';
import * as service from '../../service/index.js';
import {
  printModules,
  type ModuleDescription,
  type PrintedFile,
  type Style,
} from '../print/index.js';

const KEY = 'protocontract.verify';

export type Exports = Record<string, unknown>;

/** Prints the modules as JavaScript, which needs no compiler, and gives the exports of their index. */
export function loadModules(modules: readonly ModuleDescription[], style: Style): Promise<Exports> {
  return loadFiles(printModules(modules, { ...style, syntax: 'js', importExtension: 'js' }));
}

/** The files run on this copy of the library, wherever and however it is installed. */
export async function loadFiles(printed: readonly PrintedFile[]): Promise<Exports> {
  const entryPoints = { '.': core, './service': service };
  const library = 'node_modules/protocontract';
  const exports = { '.': './0.js', './service': './1.js' };
  const files = [
    ...printed,
    { name: 'package.json', content: JSON.stringify({ type: 'module' }) },
    { name: `${library}/package.json`, content: JSON.stringify({ type: 'module', exports }) },
    ...Object.entries(entryPoints).map(([path, api], index) => ({
      name: `${library}/${index}.js`,
      content: `export const { ${Object.keys(api)} } = globalThis[Symbol.for('${KEY}')]['${path}'];`,
    })),
  ];
  const folder = mkdtempSync(join(tmpdir(), 'protocontract-'));
  Reflect.set(globalThis, Symbol.for(KEY), entryPoints);
  try {
    for (const { name, content } of files) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    return await import(pathToFileURL(join(folder, 'index.js')).href);
  } finally {
    Reflect.deleteProperty(globalThis, Symbol.for(KEY));
    rmSync(folder, { recursive: true, force: true });
  }
}
