// The printer that the plugin and the importer share.
import { untangle } from './cycles.js';
import type { ModuleDescription } from '../../schema/translate/description.js';
import { printModule } from './print-module.js';
import { Scope, type Language } from './scope.js';
import type { Style } from './style.js';

export { chooseStyle } from './choose-style.js';
export type * from '../../schema/translate/description.js';
export { camelCase, Names } from '../../schema/translate/names.js';
export { findProject, readSettings } from './project.js';
export { referencesOf } from './references.js';
export { STYLE_CHOICES, StyleError, type Style } from './style.js';

export interface PrintedFile {
  /** From the output folder, with its extension. */
  readonly name: string;
  readonly content: string;
}

/**
 * Source that loads in any import order. There is a file for each module, and one more for each
 * cycle of modules that could not load apart. The js syntax has a .d.ts file beside each.
 */
export function printModules(modules: readonly ModuleDescription[], style: Style): PrintedFile[] {
  const languages: Language[] = style.syntax === 'js' ? ['js', 'd.ts'] : ['ts'];
  return untangle(modules).flatMap((unit) =>
    languages.map((language) => ({
      name: `${unit.module.path}.${language}`,
      content: printModule(new Scope(unit, style, language)),
    })),
  );
}
