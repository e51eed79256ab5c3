import { TRANSLATION_CHOICES, type Chosen } from '../../schema/translate/options.js';
import { STYLE_CHOICES } from '../print/index.js';
import { PluginError } from './protocol.js';

/** The first value of each is its default. */
const CHOICES = { ...TRANSLATION_CHOICES, services: ['true', 'false'] } as const;

/** Their defaults depend on the project. */
const STYLES = {
  syntax: STYLE_CHOICES.syntax,
  import_extension: STYLE_CHOICES.importExtension,
  bigint_literals: ['true', 'false'],
} as const;

/** They take any text. */
const TEXTS = { project: 'FOLDER', map_imports: 'PATTERN:PACKAGE' };

export type Options = Chosen<typeof CHOICES> &
  Partial<Chosen<typeof STYLES>> & {
    readonly project?: string;
    readonly map_imports: readonly string[];
  };

/** Reads `name=value,name=value`. */
export function parseOptions(parameter: string): Options {
  const options = new Map(Object.entries(CHOICES).map(([name, [first]]) => [name, `${first}`]));
  const known = new Map<string, readonly string[] | string>(
    Object.entries({ ...CHOICES, ...STYLES, ...TEXTS }),
  );
  const mappings: string[] = [];
  for (const setting of parameter.split(',').filter(Boolean)) {
    const [name, ...rest] = setting.split('=').map((part) => part.trim());
    const value = rest.join('=');
    const choices = known.get(name);
    if (!choices) {
      const names = [...known.keys()].join(', ');
      throw new PluginError(`There is no option "${name}". Use one of ${names}`);
    }
    if (typeof choices !== 'string' && !choices.includes(value)) {
      throw new PluginError(`Expected ${name} to be one of ${choices.join(', ')}, got "${value}"`);
    }
    if (name === 'map_imports') mappings.push(value);
    else options.set(name, value);
  }
  return { ...Object.fromEntries(options), map_imports: mappings } as unknown as Options;
}

const list = (table: Record<string, readonly string[] | string>): string =>
  Object.entries(table)
    .map(([name, choices]) => `  ${name}=${[choices].flat().join('|')}`)
    .join('\n');

export const OPTIONS_HELP = `Options, each with its default first:
${list(CHOICES)}

Options that follow the project's tsconfig.json unless they are given:
${list(STYLES)}

Other options:
${list(TEXTS)}`;
