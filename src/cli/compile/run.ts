import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { RuntimeTypeModel } from '../../model/runtime-type-model.js';
import { UsageError, type Command, type Streams } from '../command.js';
import { chooseStyle } from '../print/index.js';
import { HELP, OPTIONS, parseArguments, type Request } from './arguments.js';
import { findRoots } from './find-roots.js';
import { findInput, loadInputs, TYPESCRIPT, withoutExtension } from './load-inputs.js';
import { printModule, SIGNATURE, type Export } from './print-module.js';
import { watch } from './watch.js';

/** `protocontract compile`. */
export const command: Command<typeof OPTIONS> = {
  help: HELP,
  options: OPTIONS,
  run: (given, streams) => {
    const request = parseArguments(given);
    if (!request.watch) return compile(request, streams);
    const once = ['compile', ...given.raw.filter((arg) => arg !== '--watch')];
    return watch(once, request, streams);
  },
};

function specifierOf(
  input: string,
  { out, importExtension: given }: Request,
  chosen: string,
): string {
  const path = relative(dirname(out), input)
    .replaceAll('\\', '/')
    .replace(/^(?!\.\.\/)/, './');
  // Only a .ts or .tsx file is sure to be found without its ending, and never from an .mts file.
  const mayOmit = given || (/\.tsx?$/.test(input) && !/\.m[jt]s$/.test(out));
  if (chosen === 'none' && mayOmit) return withoutExtension(path);
  return chosen === 'ts' ? path : path.replace(/\.([cm]?)tsx?$/, '.$1js');
}

async function compile(request: Request, { stdout }: Streams): Promise<number> {
  const { out, options } = request;
  // Git may have changed the line ends, and an editor may have added a byte-order mark.
  const previous = existsSync(out) ? readFileSync(out, 'utf8').replace(/^\ufeff|\r/g, '') : '';
  if (previous.trim() && !previous.startsWith(SIGNATURE)) {
    throw new UsageError(
      `${out} was not written by this command. Remove it, or choose another --out`,
    );
  }
  // A pattern such as src/*.ts names the output too.
  const inputs = [...new Set(request.inputs.map(findInput))]
    .filter((input) => input !== resolve(out))
    .sort();
  // A precompiled module has one syntax, and no bigint literals.
  const { style, note, isDoubtful } = chooseStyle([dirname(out)], {
    syntax: 'plain',
    bigintLiterals: false,
    importExtension: request.importExtension,
  });
  const specifiers = inputs.map((input) => specifierOf(input, request, style.importExtension));
  const exported = (await loadInputs(inputs, resolve(out))).flatMap((values, index) =>
    Object.keys(values)
      .sort()
      .map((name): Export => ({
        name,
        value: values[name],
        specifier: specifiers[index],
      })),
  );
  const modelExport = exported.find(({ name }) => name === request.model);
  if (request.model !== undefined && !(modelExport?.value instanceof RuntimeTypeModel)) {
    throw new UsageError(`no input exports a RuntimeTypeModel named ${request.model}`);
  }
  const model = (modelExport?.value as RuntimeTypeModel | undefined) ?? RuntimeTypeModel.default;
  const roots = findRoots(exported, model);
  if (roots.length === 0) {
    throw new UsageError(
      'the inputs export no contract. Export the classes, or name their model with --model',
    );
  }
  const { text, renamed } = printModule({
    roots,
    model,
    modelExport,
    options,
    inputs: specifiers,
    isTypeScript: TYPESCRIPT.test(out),
  });
  for (const [{ name, specifier }, serializer] of renamed) {
    stdout.write(
      `Note: the serializer for ${name} of ${specifier} is exported as ${serializer}.\n`,
    );
  }
  if (text === previous) {
    stdout.write(`${out} is up to date.\n`);
    return 0;
  }
  if (request.check) {
    stdout.write(`${out} is out of date. Run the command without --check to update it.\n`);
    return 1;
  }
  if (isDoubtful && inputs.some((input) => TYPESCRIPT.test(input))) stdout.write(`${note}\n`);
  mkdirSync(dirname(out), { recursive: true });
  writeFileSync(`${out}.${process.pid}.tmp`, text);
  renameSync(`${out}.${process.pid}.tmp`, out);
  stdout.write(
    `Wrote ${out} for ${roots.length} exported ${roots.length === 1 ? 'type' : 'types'}.\n`,
  );
  return 0;
}
