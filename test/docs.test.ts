import { execFile } from 'node:child_process';
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { build, type Plugin } from 'esbuild';
import { contextOf, moduleOf } from './docs/fragments';
import { manual, pages, promisedBy, samples } from './docs/samples';
import { ROOT } from './support/root';

// PAGE=grpc checks the samples of one page.
const { PAGE } = process.env;
const unchecked = readFileSync(join(__dirname, 'docs/unchecked.txt'), 'utf8').split('\n');
const isChecked = (page: string) => (PAGE ? page === PAGE : !unchecked.includes(page));

const chosen = samples.filter(({ page }) => !PAGE || page === PAGE);
const programs = chosen.filter(({ language, kind }) => language === 'ts' && kind === '');
const fragments = chosen.filter(
  ({ page, language, kind }) =>
    isChecked(page) && language === 'ts' && /^(fragment|member)$/.test(kind),
);
const excerpts = chosen.filter(({ kind }) => kind.startsWith('from='));

/** Gives what the program prints, and rejects if it fails. */
async function node(...args: string[]) {
  const env = { ...process.env, FORCE_COLOR: '0', no_grpc_proxy: '127.0.0.1' };
  return (await promisify(execFile)(process.execPath, args, { env, timeout: 110_000 })).stdout;
}

/** Not in `paths`, so that the type check sees the real client. */
const kafkaStandIn: Plugin = {
  name: 'kafka-stand-in',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^kafkajs$/ }, () => ({
      path: join(__dirname, 'docs/kafkajs.mjs'),
    })),
};

describe('the code in the docs', () => {
  // Inside the package, so that the samples find its development dependencies.
  const folder = join(ROOT, '.cache', `doc-samples-${process.pid}`);
  const tsconfig = join(folder, 'tsconfig.json');

  beforeAll(async () => {
    // The samples on precompiling import this example's modules.
    cpSync(join(ROOT, 'examples/precompiled'), folder, { recursive: true });
    for (const { name, source } of programs) writeFileSync(join(folder, `${name}.mts`), source);
    for (const sample of fragments)
      writeFileSync(join(folder, `${sample.name}.mts`), moduleOf(sample));
    const contexts = fragments.map(({ page }) => contextOf(page)).filter(existsSync);
    const paths = {
      protocontract: [join(ROOT, 'src/index.ts')],
      'protocontract/*': [join(ROOT, 'src/*/index.ts')],
      ioredis: [join(__dirname, 'docs/ioredis.ts')],
    };
    const compilerOptions = { rootDir: ROOT, noEmit: true, noUnusedLocals: false, paths };
    writeFileSync(
      tsconfig,
      JSON.stringify({
        extends: join(ROOT, 'tsconfig.json'),
        compilerOptions,
        include: ['*.mts', ...contexts],
      }),
    );
    // One build for all: a process that compiles the library for itself is several times slower.
    await build({
      entryPoints: programs.map(({ name }) => join(folder, `${name}.mts`)),
      outdir: join(folder, 'out'),
      tsconfig,
      bundle: true,
      splitting: true,
      packages: 'external',
      platform: 'node',
      format: 'esm',
      target: 'es2022',
      keepNames: true,
      plugins: [kafkaStandIn],
      logLevel: 'silent',
    });
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test('compiles strictly, with either kind of decorator', async () => {
    expect(await node(join(__dirname, 'docs/type-check.mjs'), tsconfig)).toBe(
      'experimentalDecorators false: 0 errors\nexperimentalDecorators true: 0 errors\n',
    );
  }, 120_000);

  for (const { name, source } of programs)
    test(`${name} runs, and prints what its comments say`, async () => {
      const printed = await node(join(folder, 'out', `${name}.js`));
      expect(printed.split(/\r?\n/)).toEqual(expect.arrayContaining(promisedBy(source)));
    });

  for (const { name, kind, source } of excerpts)
    test(`${name} is an excerpt of its file`, () => {
      const linesOf = (text: string) => text.split('\n').map((line) => line.trim());
      const lines = linesOf(readFileSync(join(ROOT, kind.slice('from='.length)), 'utf8'));
      let next = 0;
      const missing = linesOf(source).find(
        (line) => line !== '' && line !== '// ...' && (next = lines.indexOf(line, next) + 1) === 0,
      );
      expect(missing).toBeUndefined();
    });

  test('has no block that nothing checks', () => {
    const checked = new Set([...programs, ...fragments, ...excerpts]);
    // `npm run test:recipes` runs a recipe.
    const others = chosen.filter(
      (each) => isChecked(each.page) && !checked.has(each) && each.kind !== 'recipe',
    );
    expect(others.map(({ name }) => name)).toEqual([]);
  });
});

const anchorOf = (heading: string) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

test('every link between the pages leads somewhere', () => {
  const broken = pages.flatMap(({ path, text }) =>
    [...text.matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([\w-]+))?\)/g)].flatMap(
      ([link, file, anchor]) => {
        const target = join(ROOT, file ? join(dirname(path), file) : path);
        if (!existsSync(target)) return `${path}: ${link}`;
        const headings = anchor && [...readFileSync(target, 'utf8').matchAll(/^#+ (.*)/gm)];
        return !headings || headings.some(([, heading]) => anchorOf(heading) === anchor)
          ? []
          : `${path}: ${link}`;
      },
    ),
  );
  expect(broken).toEqual([]);
});

test('the README, or the index that it links to, leads to every page', () => {
  const [readme, index] = ['README', 'index'].map(
    (name) => pages.find((page) => page.name === name)?.text,
  );
  const isLinked = (path: string) =>
    readme!.includes(`](${path})`) || index?.includes(`](${path.slice('docs/'.length)})`);
  expect(manual.filter((path) => !isLinked(path))).toEqual([]);
});

test('no page is longer than 14 kB', () => {
  const long = pages.filter(
    ({ name, text }) => isChecked(name) && Buffer.byteLength(text) > 14_000,
  );
  expect(long.map(({ path }) => path)).toEqual([]);
});
