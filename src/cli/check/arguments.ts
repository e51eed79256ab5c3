import type { ModelOptions } from '../../model/options.js';
import { checkOptions, MODEL_RULES } from '../../plan/validate.js';
import { refuse, type Arguments } from '../command.js';

export const HELP = `Usage: protocontract check INPUT... --lock FILE [options]

Checks that the contracts still read all that they wrote when the lock was made.
It covers the contracts, types and services that the inputs export, and all that
those reach. It runs the inputs and constructs their classes, more than once if
there are initializers. For TypeScript, it needs esbuild or typescript.

Options:
  --lock FILE   The lock, a JSON file to commit
  --update      Write the lock, and accept every change
  --forward     Also check that old programs read what the contracts write now
  --names       Also count the names that JSON and Any rely on
  --quiet       Print only what is unsafe
  --model NAME  An exported RuntimeTypeModel, in place of the default

Model options, if protocontract compile is given them:
  --dialect protobuf-net|standard   --compatibility-level 200|240|300

Exit codes:
  0  Every change is safe, or the lock was written
  1  Stored data would be misread, refused or lost
  2  Wrong arguments, a missing or damaged lock, or an input that fails to load

Example:
  protocontract check src/contracts.ts --lock contracts.lock.json
`;

export interface Request {
  readonly inputs: readonly string[];
  readonly lock: string;
  readonly update: boolean;
  readonly forward: boolean;
  readonly names: boolean;
  readonly quiet: boolean;
  readonly model: string | undefined;
  readonly options: ModelOptions;
}

export const OPTIONS = {
  lock: { type: 'string' },
  update: { type: 'boolean' },
  forward: { type: 'boolean' },
  names: { type: 'boolean' },
  quiet: { type: 'boolean' },
  model: { type: 'string' },
  dialect: { type: 'string' },
  'compatibility-level': { type: 'string' },
} as const;

export function parseArguments({
  values,
  positionals: inputs,
}: Arguments<typeof OPTIONS>): Request {
  const {
    lock,
    update = false,
    forward = false,
    names = false,
    quiet = false,
    model,
    dialect,
  } = values;
  if (inputs.length === 0) refuse('expected a module that exports contracts');
  if (!lock) refuse('expected --lock with a file such as contracts.lock.json');
  const level = values['compatibility-level'];
  const given = Object.entries({ dialect, compatibilityLevel: Number(level) || level });
  const options = Object.fromEntries(given.filter(([, value]) => value !== undefined));
  checkOptions('the model options', options, MODEL_RULES);
  return { inputs, lock, update, forward, names, quiet, model, options };
}
