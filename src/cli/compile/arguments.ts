import type { ModelOptions } from '../../model/options.js';
import { checkOptions, MODEL_RULES } from '../../plan/validate.js';
import { refuse, type Arguments } from '../command.js';
import { STYLE_CHOICES, type Style } from '../print/index.js';

export const HELP = `Usage: protocontract compile INPUT... --out FILE [options]

Writes a module with serializers that need no eval and no planning. It covers
the contracts, types and services that the inputs export, and all that those
reach. It runs the inputs. For TypeScript, it needs esbuild or typescript.

Options:
  --out FILE               The module to write: .ts, .mts, .js or .mjs
  --check                  Write nothing, and fail if FILE is out of date
  --watch                  Write FILE again whenever an input or its imports change
  --model NAME             An exported RuntimeTypeModel, in place of the default
  --import-extension KIND  How FILE imports TypeScript inputs: js, ts or none.
                           The default follows the project's tsconfig.json

Model options:
  --dialect protobuf-net|standard   --compatibility-level 200|240|300
  --include-date-time-kind          --no-implicit-zero-defaults
  --strict                          --bytes-as-views
  --pure-constructor
  --max-depth N   --max-message-size N   --max-elements N   --max-memory N

Exit codes:
  0  FILE was written, or is up to date
  1  FILE is out of date
  2  Wrong arguments, an input that fails to load, or a contract that is wrong

Example:
  protocontract compile src/contracts.ts --out src/model.ts
`;

export interface Request {
  readonly inputs: readonly string[];
  readonly out: string;
  readonly check: boolean;
  readonly watch: boolean;
  readonly model: string | undefined;
  /** Undefined leaves it to the project. */
  readonly importExtension: Style['importExtension'] | undefined;
  readonly options: ModelOptions;
}

const text = { type: 'string' } as const;
const flag = { type: 'boolean' } as const;
export const OPTIONS = {
  out: text,
  check: flag,
  watch: flag,
  model: text,
  'import-extension': text,
  dialect: text,
  'compatibility-level': text,
  'include-date-time-kind': flag,
  'no-implicit-zero-defaults': flag,
  strict: flag,
  'bytes-as-views': flag,
  'pure-constructor': flag,
  'max-depth': text,
  'max-message-size': text,
  'max-elements': text,
  'max-memory': text,
} as const;

/** Text that is no number stays text, for the error to show. */
const numberOf = (given: string | undefined): unknown => Number(given) || given;

export function parseArguments({
  values,
  positionals: inputs,
}: Arguments<typeof OPTIONS>): Request {
  const { out, check = false, watch = false, model, 'import-extension': ending } = values;
  if (inputs.length === 0) refuse('expected a module that exports contracts');
  if (check && watch) refuse('expected --check or --watch, not both');
  if (!out) refuse('expected --out with the module to write');
  if (!/\.m?[jt]s$/.test(out))
    refuse(`expected --out to end in .ts, .mts, .js or .mjs, got ${out}`);
  const importExtension = STYLE_CHOICES.importExtension.find((choice) => choice === ending);
  if (importExtension !== ending) {
    refuse(`expected --import-extension to be js, ts or none, got ${ending}`);
  }
  const given = Object.entries({
    dialect: values.dialect,
    compatibilityLevel: numberOf(values['compatibility-level']),
    includeDateTimeKind: values['include-date-time-kind'],
    useImplicitZeroDefaults: values['no-implicit-zero-defaults'] && false,
    strict: values.strict,
    bytesAsViews: values['bytes-as-views'],
    pureConstructor: values['pure-constructor'],
    maxDepth: numberOf(values['max-depth']),
    maxMessageSize: numberOf(values['max-message-size']),
    maxElements: numberOf(values['max-elements']),
    maxMemory: numberOf(values['max-memory']),
  });
  const options = Object.fromEntries(given.filter(([, value]) => value !== undefined));
  checkOptions('the model options', options, MODEL_RULES);
  return { inputs, out, check, watch, model, importExtension, options };
}
