// Compares the public API with api-report.txt, or rewrites that file when given --update.
// The report holds each export of each entry point, and every declaration that one refers to.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const root = fileURLToPath(new URL('..', import.meta.url));
const reportPath = join(root, 'api-report.txt');
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const entryPoints = Object.entries(manifest.exports)
  .filter(([, targets]) => targets.types)
  .map(([path, targets]) => [manifest.name + path.slice(1), join(root, targets.types)]);

/** The declaration files as the build would publish them, without touching dist/. */
function loadDeclarations() {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const files = new Map();
  const emit = { outDir: join(root, 'dist/cjs'), declaration: true, emitDeclarationOnly: true };
  ts.createProgram(fileNames, { ...options, ...emit }).emit(undefined, (name, text) =>
    files.set(join(name), text),
  );
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => files.get(join(name)) ?? ts.sys.readFile(name);
  host.fileExists = (name) => files.has(join(name)) || ts.sys.fileExists(name);
  host.directoryExists = undefined;
  return { files, program: ts.createProgram([...files.keys()], options, host) };
}

const { files, program } = loadDeclarations();
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
const faults = [];

const resolve = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const byName = (a, b) => (a.name < b.name ? -1 : Number(a.name > b.name));

function statementsOf(symbol) {
  return (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter(({ parent }) => parent && ts.isSourceFile(parent) && files.has(join(parent.fileName)));
}

/** Under `exactOptionalPropertyTypes`, an optional property takes `undefined` only if it says so. */
function refusesUndefined(node) {
  if (ts.isTypeReferenceNode(node)) return node.typeName.getText() === 'Partial';
  const isProperty =
    ts.isPropertySignature(node) || ts.isPropertyDeclaration(node) || ts.isMappedTypeNode(node);
  if (!isProperty || node.questionToken?.kind !== ts.SyntaxKind.QuestionToken || !node.type) {
    return false;
  }
  const members = ts.isUnionTypeNode(node.type) ? node.type.types : [node.type];
  const { UndefinedKeyword, UnknownKeyword } = ts.SyntaxKind;
  return !members.some(({ kind }) => kind === UndefinedKeyword || kind === UnknownKeyword);
}

/** Adds to `reached` the declarations of ours that the symbol's own mention. */
function follow(symbol, reached) {
  const visit = (node) => {
    if (node.kind === ts.SyntaxKind.AnyKeyword) faults.push(`${symbol.name} uses "any".`);
    if (refusesUndefined(node)) {
      faults.push(`${symbol.name}.${node.name?.getText() ?? '[Key]'} needs "| undefined".`);
    }
    const target = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (target && statementsOf(resolve(target)).length > 0) reached.add(resolve(target));
    ts.forEachChild(node, visit);
  };
  statementsOf(symbol).forEach(visit);
}

function print(symbol) {
  return statementsOf(symbol)
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
    .map((text) => text.replace(/^(export )?(declare )?/, ''))
    .join('\n');
}

function printExport(alias) {
  const symbol = resolve(alias);
  if (symbol.getDocumentationComment(checker).length === 0) {
    faults.push(`${alias.name} has no doc comment.`);
  }
  const isTypeOnly =
    symbol.flags & ts.SymbolFlags.Value && alias.declarations.some(ts.isTypeOnlyExportDeclaration);
  const renamed = alias.name === symbol.name ? '' : `// Exported as ${alias.name}.\n`;
  return `${renamed}${isTypeOnly ? '// Exported as a type only.\n' : ''}${print(symbol)}`;
}

const sections = ['The public API. "npm run api:update" writes this file.'];
const exported = new Set();
for (const [name, path] of entryPoints) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(path));
  const symbols = checker.getExportsOfModule(module).sort(byName);
  for (const symbol of symbols) exported.add(resolve(symbol));
  sections.push(`==== ${name} ====`, ...symbols.map(printExport));
}
const reached = new Set(exported);
for (const symbol of reached) follow(symbol, reached);
const unexported = [...reached].filter((symbol) => !exported.has(symbol)).sort(byName);
sections.push('==== Referred to, but not exported ====', ...unexported.map(print));
const report = `${sections.join('\n\n')}\n`;

if (process.argv.includes('--update')) {
  writeFileSync(reportPath, report);
} else if (readFileSync(reportPath, 'utf8').replaceAll('\r\n', '\n') !== report) {
  spawnSync('diff', ['-u', reportPath, '-'], { input: report, stdio: ['pipe', 'inherit'] });
  faults.push('The public API has changed. If that is meant, run "npm run api:update".');
}
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exit(1);
console.log(`api-report.txt is current: ${exported.size} exports.`);
