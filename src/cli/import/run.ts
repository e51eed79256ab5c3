import { join, parse, resolve } from 'node:path';
import { UsageError, type Command } from '../command.js';
import { chooseStyle, printModules, type Style } from '../print/index.js';
import { HELP, OPTIONS, parseArguments, type Request } from './arguments.js';
import { compareWithPrevious } from './compare.js';
import type { Description } from './description.js';
import { buildDescriber } from './dotnet/build-describer.js';
import { startDescriber, type Describer } from './dotnet/describer.js';
import { build, findInput, type Built } from './dotnet/project.js';
import { apply, changesFor, SIGNATURE, type Changes } from './output.js';
import { count, Report } from './report.js';
import { translate } from './translate/translate.js';
import { verify } from './verify/verify.js';

/** `protocontract import`. */
export const command: Command<typeof OPTIONS> = {
  help: HELP,
  options: OPTIONS,
  run: (given, streams) => importProject(parseArguments(given), new Report(streams)),
};

async function importProject(request: Request, report: Report): Promise<number> {
  const input = findInput(request.project);
  const { style, note } = chooseStyle([resolve(request.out)], request.style);
  const program = await buildDescriber(report.progress);
  let describer;
  try {
    const built = await build(input, request, report.progress);
    describer = startDescriber(program.path);
    if (note) report.result(note);
    return await importAssembly(built, describer, { ...request, style }, report);
  } finally {
    await describer?.stop();
    program.release();
  }
}

async function describe(
  { assemblies, packageFolders, unbuilt }: Built,
  describer: Describer,
  { types, namespaces, configure }: Request,
): Promise<Description> {
  const query = { assemblies, packageFolders, types, namespaces, configure };
  const description = await describer.ask<Description>({ describe: query });
  const gaps = unbuilt.map(({ id, reason }) => ({
    id,
    shape: { kind: 'unsupported', reason, canBeNull: true, isNeverNull: false } as const,
  }));
  return { ...description, roots: [...gaps, ...description.roots] };
}

async function importAssembly(
  built: Built,
  describer: Describer,
  request: Request & { readonly style: Style },
  report: Report,
): Promise<number> {
  const { excluded, style, out } = request;
  report.progress(`Reading ${built.name}`);
  const description = await describe(built, describer, request);
  const banner = `${SIGNATURE} from ${parse(built.name).name}. Do not edit.`;
  const translation = translate(description, excluded, banner);
  const { modules, findings } = translation;
  report.findings(findings);
  const declarations = modules.flatMap((module) => module.declarations);
  if (declarations.length === 0) {
    throw new UsageError(
      `found no contracts to import in ${built.name}. Name those of a package with --namespace, records and closed generics with --type, and a model that is set up in code with --configure`,
    );
  }
  const files = printModules(modules, style);
  if (request.verify && !(await verify(translation, style, describer, report))) {
    report.result(
      `${out} is left as it was. To go on, --exclude each member that differs, or leave out --verify.`,
    );
    return 1;
  }
  const isComplete = !findings.some(({ isLoss }) => isLoss);
  const changes = changesFor(out, files);
  const isStale = changes.written.length + changes.removed.length > 0;
  if (isStale) await compareWithPrevious(out, translation, style, report);
  if (request.check) return check(out, changes, report) && isComplete ? 0 : 1;
  apply(out, changes);
  const [classes, enums, services] = (['class', 'enum', 'service'] as const).map((kind) =>
    count(declarations.filter((each) => each.kind === kind).length, kind),
  );
  report.result(`Imported ${classes}, ${enums} and ${services} into ${out}.`);
  return isComplete ? 0 : 1;
}

function check(out: string, { written, removed }: Changes, report: Report): boolean {
  const stale = [...written.map(({ name }) => name), ...removed];
  for (const name of stale) report.result(`Out of date: ${join(out, name)}`);
  report.result(
    stale.length > 0 ? 'Run the command without --check to update.' : `${out} is up to date.`,
  );
  return stale.length === 0;
}
