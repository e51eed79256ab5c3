import { modulePath, type Schema } from '../../schema/translate/schema.js';
import type { Options } from './options.js';
import { PluginError } from './protocol.js';

const WILDCARDS: Readonly<Record<string, string>> = { '**/': '(.*/)?', '**': '.*', '*': '[^/]*' };

/** Reads `PATTERN:PACKAGE`. A pattern that ends in a slash takes all below that folder. */
function parseRule(setting: string): { pattern: RegExp; target: string } {
  const [, pattern, target] = /^([^:]+):([^./].*?)\/?$/.exec(setting) ?? [];
  if (!pattern) {
    throw new PluginError(
      `Expected map_imports to be PATTERN:PACKAGE, such as common/:@shop/contracts, got "${setting}"`,
    );
  }
  const source = pattern
    .replace(/\/$/, '/**')
    .replace(/\*\*\/?|\W/g, (part) => WILDCARDS[part] ?? `\\${part}`);
  return { pattern: new RegExp(`^${source}$`), target };
}

/** The specifiers of the modules that `map_imports` takes from packages, by their paths. */
export function foreignModulesOf(schema: Schema, options: Options): Map<string, string> {
  const rules = options.map_imports.map(parseRule);
  // A package holds JavaScript, whatever endings suit the project's own files.
  const { import_extension: extension = 'js' } = options;
  const ending = extension === 'none' ? '' : `.${extension}`;
  const specifiers = new Map<string, string>();
  for (const [name, file] of schema.files) {
    const rule = rules.find(({ pattern }) => pattern.test(name));
    if (rule) specifiers.set(modulePath(file), `${rule.target}/${modulePath(file)}${ending}`);
  }
  return specifiers;
}
