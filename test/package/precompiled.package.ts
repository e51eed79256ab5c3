// examples/precompiled, compiled again by the installed command, in each place that it is meant for.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { ROOT } from '../support/root';
import { createApp, METADATA, STANDARD, type Dialect } from './app';
import { runUnderStrictPolicy } from './browser';
import { runInWorkerd } from './hosts';
import { linkTools, node, scratch, tool, tsc, TSC_VERSIONS, writeJson } from './scratch';
import { buildWithVite } from './vite';

const EXAMPLE = join(ROOT, 'examples/precompiled');
const OUTPUT = '8 7 18 12 82 5 10 3 115 105 116 10 3 82 101 120 26 0\nRex can sit';

const compile = (folder: string, ...args: string[]) =>
  node(folder, scratch('bare/node_modules/.bin/protocontract'), 'compile', ...args);

async function createExample(dialect: Dialect) {
  const folder = createApp(dialect);
  linkTools(folder, 'esbuild');
  for (const name of ['contracts.ts', 'main.ts'])
    cpSync(join(EXAMPLE, name), join(folder, 'esm', name));
  await compile(folder, 'esm/contracts.ts', '--out', 'esm/model.ts');
  const main = readFileSync(join(EXAMPLE, 'main.ts'), 'utf8').replaceAll(
    'console.log',
    'lines.push',
  );
  const write = (name: string, end: string) =>
    writeFileSync(join(folder, 'esm', name), `const lines: unknown[] = [];\n${main}\n${end}`);
  write('page.ts', "document.body.textContent = lines.join('\\n');");
  write('worker.ts', "export default { fetch: () => new Response(lines.join('\\n')) };");
  return folder;
}

function expectSmall(bundle: string, title: string) {
  // Of the planner, the generator, the composed back end, and codecs that are not in use.
  const texts = ['is no valid field number', 'new Function', 'cannot hold collections', '.bcl.'];
  expect(texts.filter((text) => bundle.includes(text))).toEqual([]);
  console.log(`${title}: ${gzipSync(bundle, { level: 9 }).length} bytes, minified and gzipped`);
}

describe.each([
  ['standard decorators', STANDARD],
  ['legacy decorators', { experimentalDecorators: true, useDefineForClassFields: false }],
])('a precompiled module, with %s', (title, dialect) => {
  let folder: string;
  beforeAll(async () => void (folder = await createExample(dialect)));

  test('is the one in the repository', () => {
    const textIn = (place: string) => readFileSync(join(place, 'model.ts'), 'utf8');
    expect(textIn(join(folder, 'esm'))).toBe(textIn(EXAMPLE));
  });

  test('bundles with esbuild, and runs in Chromium under a strict policy', async () => {
    const options = {
      bundle: true,
      minify: true,
      target: 'es2022',
      format: 'esm',
      write: false,
    } as const;
    const [{ text }] = buildSync({
      ...options,
      entryPoints: [join(folder, 'esm/page.ts')],
    }).outputFiles;
    expectSmall(text, `esbuild, ${title}`);
    expect(await runUnderStrictPolicy(text)).toEqual({ body: OUTPUT, violations: [] });
  });

  test('bundles with Vite, and runs in Chromium under a strict policy', async () => {
    await buildWithVite(folder, dialect, 'page');
    const text = readFileSync(join(folder, 'dist/page.mjs'), 'utf8');
    expectSmall(text, `Vite, ${title}`);
    expect(await runUnderStrictPolicy(text)).toEqual({ body: OUTPUT, violations: [] });
  });

  test('runs in workerd', async () => {
    expect(await runInWorkerd(folder, 'esm/worker.ts', { compatibilityDate: '2024-09-23' })).toBe(
      OUTPUT,
    );
  });
});

const STRICTEST = {
  strict: true,
  skipLibCheck: false,
  declaration: true,
  isolatedModules: true,
  verbatimModuleSyntax: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
};

const TYPED_USE = `import { withFraming } from 'protocontract/precompiled';
  import { Dog, Home, Pet } from './contracts.js';
  import { DogSerializer, HomeSerializer, model } from './model.js';
  // Unlike an assignment, this tells a type from any.
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  const is = <Expected>() => <Actual>(_: Actual, ..._same: Same<Expected, Actual> extends true ? [] : [never]) => {};
  const bytes = DogSerializer.serialize({ name: 'Rex' });
  is<Dog>()(DogSerializer.deserialize(bytes));
  is<Home>()(HomeSerializer.deserialize(bytes));
  is<Pet>()(model.deserialize(Pet, bytes));
  is<Pet[]>()(model.for([Pet]).deserialize(bytes));
  is<Home>()(withFraming(model).for(Home).deepClone({ id: 1 }));
  // @ts-expect-error: the check itself can fail
  is<Dog>()(JSON.parse(''));
  // @ts-expect-error: a name is no number
  DogSerializer.serialize({ name: 1 });
  // @ts-expect-error: only withFraming has it
  model.merge(new Dog(), bytes);`;

test.each(
  TSC_VERSIONS.flatMap((version) => [
    [version, 'nodenext', 'nodenext'],
    [version, 'esnext', 'bundler'],
  ]),
)('the exports have types under tsc %s, %s and %s', async (version, module, moduleResolution) => {
  const folder = createApp(STANDARD);
  for (const name of ['contracts.ts', 'model.ts'])
    cpSync(join(EXAMPLE, name), join(folder, 'esm', name));
  writeFileSync(join(folder, 'esm/use.ts'), TYPED_USE);
  // TypeScript 5.2 does not know this option.
  const isolated = version === 5.2 ? {} : { isolatedDeclarations: true };
  writeJson(join(folder, 'tsconfig.strict.json'), {
    extends: './tsconfig.json',
    compilerOptions: {
      ...STRICTEST,
      ...isolated,
      module,
      moduleResolution,
      rootDir: 'esm',
      outDir: 'out',
    },
    files: ['esm/use.ts'],
  });
  await tsc(version, folder, '-p', 'tsconfig.strict.json');
  // A library's users see only the declarations.
  const declarations = readFileSync(join(folder, 'out/model.d.ts'), 'utf8');
  expect(declarations).toMatch(/DogSerializer: .*PrecompiledSerializer<.*typeof Dog/);
  expect(declarations).not.toMatch(/\bany\b/);
});

test('the module has types, and tsc compiles it with inferred members', async () => {
  const folder = createApp(METADATA);
  cpSync(tool('typescript-6'), join(folder, 'node_modules/typescript'), { recursive: true });
  const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
  write(
    'cjs/note.ts',
    `import { ProtoContract, ProtoMember } from 'protocontract';
    @ProtoContract() export class Note { @ProtoMember(1) text: string = 'a'; }`,
  );
  write(
    'cjs/main.ts',
    `import { model, NoteSerializer } from './model.js';
    import { Note } from './note.js';
    const { text }: Note = model.deserialize(Note, NoteSerializer.serialize({ text: 'b' }));
    // @ts-expect-error: the text is no number
    export const wrong = () => model.for(Note).serialize({ text: 1 });
    // @ts-expect-error: the result is a Note
    export const other: number = NoteSerializer.deserialize(model.serialize(new Note()));
    console.log(text);`,
  );
  write(
    'tsconfig.build.json',
    JSON.stringify({
      extends: './tsconfig.json',
      compilerOptions: { rootDir: 'cjs', outDir: 'out', declaration: true },
      files: ['cjs/main.ts'],
    }),
  );
  await compile(folder, 'cjs/note.ts', '--out', 'cjs/model.ts');
  await node(folder, tool('typescript-6/lib/tsc.js'), '-p', 'tsconfig.build.json');
  write('out/package.json', '{}');
  expect((await node(folder, 'out/main.js')).trim()).toBe('b');

  await compile(folder, 'out/note.js', '--out', 'out/compiled.mjs');
  write(
    'out/check.mjs',
    `import { model } from './compiled.mjs';
    import { Note } from './note.js';
    console.log(model.serialize(new Note()).join());`,
  );
  expect((await node(folder, 'out/check.mjs')).trim()).toBe('10,1,97');
});
