// The style that is chosen for a project, and how the plugin finds that project.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { chooseStyle } from '../../src/cli/print';
import { Workspace } from './workspace';

const workspace = new Workspace();
afterAll(() => workspace.remove());

function project(files: Record<string, object | string>): string {
  const root = mkdtempSync(join(workspace.folder, 'project-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(
      join(root, name),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  }
  return root;
}

const config = (compilerOptions: object, more = {}) => ({ compilerOptions, ...more });
const using = (name: string, more = {}) => ({ devDependencies: { [name]: '*' }, ...more });
const solution = (...paths: string[]) => ({
  files: [],
  references: paths.map((path) => ({ path })),
});
const esm = { type: 'module' };
const bundled = { target: 'ESNext', module: 'ESNext', moduleResolution: 'Bundler', noEmit: true };
const node = { target: 'ES2022', module: 'NodeNext' };

const typescript = (version: string) => ({ 'node_modules/typescript/package.json': { version } });
const utf16 = (settings: object) => Buffer.from(`\ufeff${JSON.stringify(settings)}`, 'utf16le');

const next = {
  'package.json': using('next'),
  'tsconfig.json': config({ ...bundled, target: 'ES2017' }),
};
const vite = {
  'package.json': using('typescript', esm),
  'tsconfig.json': solution('./tsconfig.node.json', './tsconfig.app.json'),
  'tsconfig.node.json': config(node, { include: ['vite.config.ts'] }),
  'tsconfig.app.json': `\ufeff{ // Comments and trailing commas are allowed.\r
    "extends": "@scope/base/tsconfig.json", "include": ["src"],\r
    "compilerOptions": { "erasableSyntaxOnly": true, "allowImportingTsExtensions": true, },\r
  }`,
  'node_modules/@scope/base/tsconfig.json': config(bundled),
};

test.each([
  ['Next', next, 'plain none BigInt()'],
  ['Next as an ES module', { ...next, 'package.json': using('next', esm) }, 'plain none BigInt()'],
  ['Vite', vite, 'erasable ts'],
  ['Vue', { ...vite, 'tsconfig.app.json': config(bundled, { include: ['src/**/*'] }) }, 'plain js'],
  [
    'Vite, where no include names the output',
    { ...vite, 'tsconfig.app.json': config(bundled, { include: ['src/*.ts'] }) },
    'plain js',
  ],
  [
    'Angular',
    {
      'package.json': using('@angular/core'),
      'tsconfig.json': config(
        { target: 'ES2022', module: 'preserve', experimentalDecorators: true },
        solution('./tsconfig.app.json'),
      ),
      'tsconfig.app.json': { extends: './tsconfig.json', include: ['src/**/*.ts'] },
    },
    'decorators none',
  ],
  [
    'tsc for Node',
    { 'package.json': using('ts-node', esm), 'tsconfig.json': config(node) },
    'decorators js',
  ],
  ['tsc for CommonJS', { 'tsconfig.json': config(node) }, 'decorators none'],
  [
    'module: commonjs',
    { 'tsconfig.json': config({ target: 'ES2022', module: 'CommonJS' }) },
    'decorators none',
  ],
  ['Jest with no tsconfig', { 'package.json': using('jest') }, 'decorators none'],
  [
    'Jest beside a bundler',
    { 'package.json': using('jest', esm), 'tsconfig.json': config(bundled) },
    'plain none',
  ],
  [
    'Jest in a package that Node loads as ES modules',
    { 'package.json': using('jest', esm), 'tsconfig.json': config(node) },
    'decorators js',
  ],
  [
    'no target in TypeScript 5',
    { ...typescript('5.9.3'), 'tsconfig.json': {} },
    'decorators none BigInt()',
  ],
  ['no target in TypeScript 6', { ...typescript('6.0.3'), 'tsconfig.json': {} }, 'decorators js'],
  [
    'a target that follows from the module',
    { ...typescript('5.9.3'), 'tsconfig.json': config({ module: 'node16' }) },
    'decorators none',
  ],
  [
    'UTF-16 in both byte orders',
    {
      'tsconfig.json': utf16(config({ erasableSyntaxOnly: true }, { extends: './base.json' })),
      'base.json': utf16(config({ ...bundled, allowImportingTsExtensions: true })).swap16(),
    },
    'erasable ts',
  ],
  [
    'CommonJS with ts-node',
    { 'package.json': using('ts-node'), 'tsconfig.json': config(node) },
    'decorators none',
  ],
  [
    'a second build for ES modules',
    {
      'package.json': using('ts-node'),
      'tsconfig.json': config(bundled),
      'tsconfig.esm.json': config({ noEmit: false }, { extends: './tsconfig.json' }),
    },
    'plain js',
  ],
  [
    'webpack',
    {
      'package.json': using('ts-loader'),
      'tsconfig.json': config({ module: 'es6', target: 'es2020' }),
    },
    'decorators none',
  ],
  [
    'tsc --init',
    { 'package.json': esm, 'tsconfig.json': config({ ...node, target: 'esnext' }) },
    'plain js',
  ],
  [
    'node main.ts with a tsconfig',
    {
      'tsconfig.json': config({
        ...node,
        erasableSyntaxOnly: true,
        rewriteRelativeImportExtensions: true,
      }),
    },
    'erasable ts',
  ],
  ['node main.ts with none', { 'package.json': using('protocontract', esm) }, 'erasable ts'],
  [
    'node main.ts as a script',
    { 'package.json': using('typescript', { scripts: { dev: 'node --watch src/main.ts' } }) },
    'erasable ts',
  ],
  [
    'tsx as a hook of node',
    { 'package.json': { scripts: { start: 'node --import=tsx main.ts' } } },
    'decorators js',
  ],
  ['a compiler with no tsconfig', { 'package.json': using('typescript', esm) }, 'decorators js'],
  ['jsconfig.json', { 'package.json': using('next'), 'jsconfig.json': {} }, 'js js'],
  ['a folder that is marked as ES modules', { 'package.json': esm }, 'decorators js'],
  ['no settings', {}, 'decorators js'],
  [
    'a missing base',
    { 'tsconfig.json': { extends: './.svelte-kit/tsconfig.json' } },
    'decorators js',
  ],
  [
    'references in a cycle',
    { 'tsconfig.json': solution('.', './gone') },
    'decorators none BigInt()',
  ],
])('%s', (_, files, expected) => {
  const { style } = chooseStyle([join(project(files), 'src/gen')], {});
  const bigints = style.bigintLiterals ? '' : ' BigInt()';
  expect(`${style.syntax} ${style.importExtension}${bigints}`).toBe(expected);
});

test('an option wins, and the note is about the rest', () => {
  const folders = [project(next)];
  const given = { syntax: 'decorators', importExtension: 'js', bigintLiterals: true } as const;
  expect(chooseStyle(folders, given)).toMatchObject({ style: given, note: undefined });
  expect(chooseStyle(folders, { syntax: 'erasable' }).note).toMatch(
    /^Chose imports with no ending and no bigint literals, to suit .*tsconfig\.json\.$/,
  );
  expect(chooseStyle([project(vite)], { syntax: 'js' }).style.importExtension).toBe('js');
  expect(chooseStyle(folders, { syntax: 'js' }).note).toContain('set "type": "module"');
  expect(() => chooseStyle(folders, { syntax: 'js', importExtension: 'ts' })).toThrow(
    'no .ts files',
  );
});

test('a choice is in doubt only where the user may have to act', () => {
  const isDoubtful = (files, given = {}) => chooseStyle([project(files)], given).isDoubtful;
  const unreadable = { 'tsconfig.json': { extends: './gone.json' } };
  expect(isDoubtful(next)).toBe(false);
  expect(isDoubtful({})).toBe(false);
  expect(isDoubtful(next, { syntax: 'js' })).toBe(true);
  expect(isDoubtful(unreadable)).toBe(true);
  expect(isDoubtful(unreadable, { syntax: 'plain', importExtension: 'js' })).toBe(false);
});

describe('the plugin', () => {
  const schemas = {
    'proto/unit.proto': 'syntax = "proto3"; enum Unit { GRAM = 0; LESS = -1; }',
    'proto/item.proto':
      'syntax = "proto3"; import "unit.proto"; message Item { int64 id = 1; Unit unit = 2; }',
  };
  const local = JSON.stringify([process.execPath, workspace.plugin]);
  const inside = (folder: string, files: object) =>
    Object.fromEntries(Object.entries(files).map(([name, each]) => [`${folder}/${name}`, each]));

  function generate(files: Record<string, object | string>, ...args: string[]) {
    const cwd = project({ ...schemas, ...files });
    const command = [require.resolve('@bufbuild/buf/bin/buf'), 'generate', 'proto', ...args];
    return { cwd, ...spawnSync(process.execPath, command, { cwd, encoding: 'utf8' }) };
  }
  const template = (...opt: string[]) => [
    '--template',
    JSON.stringify({ version: 'v2', plugins: [{ local: JSON.parse(local), out: 'gen', opt }] }),
  ];

  test('reads its folder from buf.gen.yaml', () => {
    const yaml = [
      'version: v2',
      'plugins:',
      '  # - local: protoc-gen-protocontract',
      '  #   out: elsewhere',
      '  - opt:',
      '      - services=false',
      '    out: "web/app/gen" # for the site',
      `    local: ${local}`,
    ];
    const files = { ...vite, ...inside('web', next), 'buf.gen.yaml': yaml.join('\r\n') };
    const { cwd, stderr } = generate(files);
    expect(stderr).toBe('');
    const item = readFileSync(join(cwd, 'web/app/gen/item.ts'), 'utf8');
    expect(item).toContain("import { Unit } from './unit';");
    expect(item).toContain('id: bigint = BigInt(0);');
  });

  test('otherwise takes the current folder, unless a project below it differs', () => {
    const itemOf = ({ cwd }) => readFileSync(join(cwd, 'gen/item.ts'), 'utf8');
    expect(itemOf(generate(vite, ...template()))).toContain("from './unit.ts';");
    const both = { ...vite, ...inside('apps/web', next) };
    expect(generate(both, ...template()).stderr).toMatch(
      /decorators syntax.*several projects.*project=/,
    );
    expect(itemOf(generate(both, ...template('project=apps/web')))).toContain("from './unit';");
    expect(generate(both, ...template('project=apps/gone')).stderr).toContain('to be a folder');
  });

  test('with no tsconfig, writes enums that still map numbers to names', () => {
    const { cwd } = generate({ 'package.json': using('protocontract', esm) }, ...template());
    expect(readFileSync(join(cwd, 'gen/unit.ts'), 'utf8')).not.toContain('enum ');
    workspace.compile(join(cwd, 'gen'), 'erasable');
    const [{ Unit }] = workspace.bundle(join(cwd, 'gen'), ['unit']);
    expect(Unit).toEqual({ GRAM: 0, LESS: -1, 0: 'GRAM', '-1': 'LESS' });
  }, 60_000);
});
