import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { bufGenerate, bundlePlugin } from '../support/buf';
import { ROOT } from '../support/root';

export const DECORATORS = {
  standard: {},
  legacy: { experimentalDecorators: true, useDefineForClassFields: false },
  metadata: { experimentalDecorators: true, emitDecoratorMetadata: true },
} satisfies Record<string, ts.CompilerOptions>;

const COMPILERS = {
  ...DECORATORS,
  erasable: { erasableSyntaxOnly: true, rewriteRelativeImportExtensions: true },
};

/** A temporary folder in which schemas become classes, and classes become JavaScript. */
export class Workspace {
  readonly folder = mkdtempSync(join(tmpdir(), 'protocontract-'));
  readonly plugin = bundlePlugin(this.folder);
  private readonly parsed = new Map<string, ts.SourceFile | undefined>();

  /** A new folder with these files, or a copy of that folder, and our bcl.proto. */
  schemas(source: string | Record<string, string>): string {
    const input = mkdtempSync(join(this.folder, 'proto-'));
    cpSync(join(ROOT, 'proto'), input, { recursive: true });
    if (typeof source === 'string') cpSync(source, input, { recursive: true });
    else for (const name in source) writeFileSync(join(input, name), source[name]);
    return input;
  }

  /** Returns the folder of the TypeScript files. */
  generate(input: string, options: string[] = []): string {
    const out = mkdtempSync(join(this.folder, 'classes-'));
    bufGenerate(this.plugin, input, out, [`project=${out}`, ...options]);
    return out;
  }

  /** Throws what the compiler finds under `strict`. Returns the folder of the JavaScript files. */
  compile(sources: string, decorators: keyof typeof COMPILERS): string {
    const options: ts.CompilerOptions = {
      ...COMPILERS[decorators],
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Node16,
      lib: ['lib.es2022.d.ts', 'lib.esnext.decorators.d.ts'],
      types: ['node'],
      typeRoots: [join(ROOT, 'node_modules/@types')],
      paths: {
        protocontract: [join(ROOT, 'src/index.ts')],
        'protocontract/*': [join(ROOT, 'src/*/index.ts')],
      },
      strict: true,
      isolatedModules: true,
      noImplicitOverride: true,
      noUnusedLocals: true,
      declaration: true,
      isolatedDeclarations: true,
      exactOptionalPropertyTypes: true,
    };
    const names = readdirSync(sources, { recursive: true, encoding: 'utf8' });
    const paths = names.filter((name) => name.endsWith('.ts')).map((name) => join(sources, name));
    const host = ts.createCompilerHost(options);
    const { getSourceFile } = host;
    host.getSourceFile = (path, version) => {
      if (!path.endsWith('.d.ts')) return getSourceFile(path, version);
      if (!this.parsed.has(path)) this.parsed.set(path, getSourceFile(path, version));
      return this.parsed.get(path);
    };
    const program = ts.createProgram(paths, options, host);
    const out = `${sources}-${decorators}`;
    const diagnostics = paths.flatMap((path) => {
      const file = program.getSourceFile(path);
      const found = [
        ...program.getSyntacticDiagnostics(file),
        ...program.getSemanticDiagnostics(file),
      ];
      if (path.endsWith('.d.ts')) return found;
      const emitted = program.emit(file, (name, text) => {
        const target = name.replace(sources, out);
        mkdirSync(join(target, '..'), { recursive: true });
        writeFileSync(target, text);
      });
      return [...found, ...emitted.diagnostics];
    });
    if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, host));
    return out;
  }

  /** Loads modules without checking their types, which is much faster. */
  bundle(sources: string, names: readonly string[], ending = 'ts') {
    const imports = names.map((name) => `require(${JSON.stringify(`./${name}.${ending}`)})`);
    const outfile = join(sources, 'bundle.cjs');
    buildSync({
      stdin: { contents: `module.exports = [${imports}];`, resolveDir: sources },
      outfile,
      bundle: true,
      platform: 'node',
      target: 'node20',
      external: ['protocontract'],
    });
    return load(sources, 'bundle.cjs');
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** Loads a compiled module, through Jest, which maps its import of protocontract to the source. */
export const load = (folder: string, name: string) => jest.requireActual(join(folder, name));
