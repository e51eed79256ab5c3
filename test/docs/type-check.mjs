// Type checks the files of a tsconfig.json under both decorator dialects, and prints the errors.
// Unlike two runs of tsc, it parses each file once, and leaves src/ to `npm run typecheck`.
import assert from 'node:assert';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';

// Importing it would first scan its 9 MB for the names of its exports.
const ts = createRequire(import.meta.url)('typescript');

const configPath = process.argv[2];
const { config } = ts.readConfigFile(configPath, ts.sys.readFile);
const { options, fileNames, errors } = ts.parseJsonConfigFileContent(
  config,
  ts.sys,
  dirname(configPath),
);

assert(fileNames.length > 0, 'there is nothing to check');

const host = ts.createCompilerHost(options);
host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
const parse = host.getSourceFile;
const parsed = new Map();
host.getSourceFile = (name, ...rest) => {
  if (!parsed.has(name)) parsed.set(name, parse(name, ...rest));
  return parsed.get(name);
};

let program;
for (const experimentalDecorators of [false, true]) {
  program = ts.createProgram(fileNames, { ...options, experimentalDecorators }, host, program);
  const found = [
    ...errors,
    ...program.getOptionsDiagnostics(),
    ...fileNames.flatMap((name) => [
      ...program.getSyntacticDiagnostics(program.getSourceFile(name)),
      ...program.getSemanticDiagnostics(program.getSourceFile(name)),
    ]),
  ];
  if (found.length > 0) console.log(`With experimentalDecorators ${experimentalDecorators}:`);
  process.stdout.write(ts.formatDiagnostics(found, host));
}
