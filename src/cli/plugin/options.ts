import { STYLE_CHOICES } from '../print/index.js';
import { PluginError } from './protocol.js';

/** The first value of each is its default. */
const CHOICES = {
  dialect: ['auto', 'standard', 'protobuf-net'],
  well_known_types: ['values', 'messages'],
  struct: ['messages', 'json'],
  services: ['true', 'false'],
  int64: STYLE_CHOICES.int64,
  syntax: STYLE_CHOICES.syntax,
  import_extension: STYLE_CHOICES.importExtension,
} as const;

type Name = keyof typeof CHOICES;

export type Options = { readonly [Option in Name]: (typeof CHOICES)[Option][number] };

/** Reads `name=value,name=value`. */
export function parseOptions(parameter: string): Options {
  const options = new Map(Object.entries(CHOICES).map(([name, [first]]) => [name, `${first}`]));
  for (const setting of parameter.split(',').filter(Boolean)) {
    const [name, ...rest] = setting.split('=').map((part) => part.trim());
    const value = rest.join('=');
    if (!options.has(name)) {
      const names = Object.keys(CHOICES).join(', ');
      throw new PluginError(`There is no option "${name}". Use one of ${names}`);
    }
    const choices: readonly string[] = CHOICES[name as Name];
    if (!choices.includes(value)) {
      throw new PluginError(`Expected ${name} to be one of ${choices.join(', ')}, got "${value}"`);
    }
    options.set(name, value);
  }
  return Object.fromEntries(options) as Options;
}

export function describeOptions(): string {
  return Object.entries(CHOICES)
    .map(([name, choices]) => `  ${name}=${choices.join('|')}`)
    .join('\n');
}
