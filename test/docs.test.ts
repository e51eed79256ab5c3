import { execFile } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { build, type Plugin } from 'esbuild';
import { ROOT } from './support/root';

const manual = readdirSync(join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

const pages = ['README.md', 'CONTRIBUTING.md', ...manual].map((path) => ({
  path,
  text: readFileSync(join(ROOT, path), 'utf8'),
}));

/** A block that is no whole program is fenced as "ts fragment". */
const samples = pages.flatMap(({ path, text }) =>
  [...text.matchAll(/^```ts\n(.*?)^```/gms)].map(([, source], index) => ({
    name: `${basename(path, '.md')}-${index + 1}`,
    source,
  })),
);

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
    for (const { name, source } of samples) writeFileSync(join(folder, `${name}.mts`), source);
    const paths = {
      protocontract: [join(ROOT, 'src/index.ts')],
      'protocontract/*': [join(ROOT, 'src/*/index.ts')],
      ioredis: [join(__dirname, 'docs/ioredis.ts')],
    };
    const compilerOptions = { rootDir: ROOT, noEmit: true, noUnusedLocals: false, paths };
    writeFileSync(
      tsconfig,
      JSON.stringify({ extends: join(ROOT, 'tsconfig.json'), compilerOptions, include: ['*.mts'] }),
    );
    // One build for all: a process that compiles the library for itself is several times slower.
    await build({
      entryPoints: samples.map(({ name }) => join(folder, `${name}.mts`)),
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

  test.each(samples)('$name runs, and prints what its comments say', async ({ name, source }) => {
    const promised = [...source.matchAll(/^console\.log\(.*\); \/\/ (.*)/gm)].map(
      ([, line]) => line,
    );
    const printed = await node(join(folder, 'out', `${name}.js`));
    expect(printed.split(/\r?\n/)).toEqual(expect.arrayContaining(promised));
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

test('the README leads to every page', () => {
  expect(manual.filter((path) => !pages[0].text.includes(`](${path})`))).toEqual([]);
});
