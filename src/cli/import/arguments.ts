import { refuse, type Arguments } from '../command.js';
import { STYLE_CHOICES, type Style } from '../print/index.js';

export const HELP = `Usage: protocontract import PROJECT --out DIR [options]

Writes TypeScript classes and services for the protobuf-net contracts of a .NET
project. PROJECT is a project file, a solution, a folder with one of these, or a
built .dll. This needs the .NET SDK 8 or later, and runs the project's code.
It warns if the new classes would misread what those in DIR wrote.

What to import (by default, all of the project and the projects it references):
  --type NAME              A type and all that it holds, such as 'Page<Order>'
  --namespace NAME         The contracts and services in it, of packages too
  --exclude NAME           Leave out a type, a namespace, Type.Member, or a
                           solution's project, such as Tests.csproj
  --configure TYPE.METHOD  A static method that sets up the model in code
  Each may be repeated. The methods of --configure run in order.

How to build:
  --configuration NAME     Such as Release
  --framework NAME         One of several target frameworks, such as net8.0

What to write:
  --int64 ${STYLE_CHOICES.int64.join('|')}
  --syntax ${STYLE_CHOICES.syntax.join('|')}
  --import-extension ${STYLE_CHOICES.importExtension.join('|')}
  --bigint-literals true|false
  The default of --int64 is bigint. The others follow the tsconfig.json of DIR.

Checks:
  --verify                 Exchange sample values with the project's protobuf-net
  --check                  Write nothing, and fail if DIR is out of date

Exit codes:
  0  Everything was carried over
  1  Something was left out, --verify found a difference, or DIR is out of date
  2  Nothing was imported: wrong arguments, a failed build, no contracts

Example:
  protocontract import ../Shop/Shop.csproj --out src/contracts --verify
`;

export interface Request {
  readonly project: string;
  readonly out: string;
  readonly types: readonly string[];
  readonly namespaces: readonly string[];
  readonly excluded: readonly string[];
  readonly configure: readonly string[];
  readonly configuration?: string;
  readonly framework?: string;
  /** What the flags say of it. */
  readonly style: Partial<Style>;
  readonly verify: boolean;
  readonly check: boolean;
}

export const OPTIONS = {
  out: { type: 'string' },
  type: { type: 'string', multiple: true },
  namespace: { type: 'string', multiple: true },
  exclude: { type: 'string', multiple: true },
  configure: { type: 'string', multiple: true },
  configuration: { type: 'string' },
  framework: { type: 'string' },
  syntax: { type: 'string' },
  int64: { type: 'string' },
  'import-extension': { type: 'string' },
  'bigint-literals': { type: 'string' },
  verify: { type: 'boolean' },
  check: { type: 'boolean' },
} as const;

export function parseArguments({
  values,
  positionals: projects,
}: Arguments<typeof OPTIONS>): Request {
  if (projects.length !== 1) refuse(`expected one project, got ${projects.length || 'none'}`);
  if (!values.out) refuse('expected --out and the folder to write to');
  const choose = <Choice extends string>(
    flag: 'syntax' | 'int64' | 'import-extension' | 'bigint-literals',
    choices: readonly Choice[],
  ): Choice | undefined => {
    const given = values[flag] as Choice | undefined;
    if (given === undefined || choices.includes(given)) return given;
    return refuse(`expected --${flag} to be one of ${choices.join(', ')}, got "${given}"`);
  };
  const bigintLiterals = choose('bigint-literals', ['true', 'false']);
  return {
    project: projects[0],
    out: values.out,
    types: values.type ?? [],
    namespaces: values.namespace ?? [],
    excluded: values.exclude ?? [],
    configure: values.configure ?? [],
    configuration: values.configuration,
    framework: values.framework,
    style: {
      syntax: choose('syntax', STYLE_CHOICES.syntax),
      int64: choose('int64', STYLE_CHOICES.int64),
      importExtension: choose('import-extension', STYLE_CHOICES.importExtension),
      bigintLiterals: bigintLiterals && bigintLiterals === 'true',
    },
    verify: !!values.verify,
    check: !!values.check,
  };
}
