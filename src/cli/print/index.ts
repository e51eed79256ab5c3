// The printer that the plugin and the importer share.
import { untangle } from './cycles.js';
import type { ModuleDescription } from './description.js';
import { printModule } from './print-module.js';
import { Scope } from './scope.js';
import type { Style } from './style.js';

export type * from './description.js';
export { camelCase, Names } from './names.js';
export { referencesOf } from './references.js';
export { STYLE_CHOICES, StyleError, type Style } from './style.js';

export interface PrintedFile {
  /** From the output folder, with its extension. */
  readonly name: string;
  readonly content: string;
}

/**
 * TypeScript that loads in any import order. There is a file for each module, and one more for
 * each cycle of modules that could not load apart.
 */
export function printModules(modules: readonly ModuleDescription[], style: Style): PrintedFile[] {
  return untangle(modules).map((unit) => ({
    name: `${unit.module.path}.${style.omitsTypes ? 'js' : 'ts'}`,
    content: printModule(new Scope(unit, style)),
  }));
}
