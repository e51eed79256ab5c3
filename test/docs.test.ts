import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ROOT } from './support/root';

const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith('.md'))
  .map((path) => ({ path, text: readFileSync(join(ROOT, path), 'utf8') }));

/** A block that is no whole program is fenced as "ts fragment". */
const samples = pages.flatMap(({ path, text }) =>
  [...text.matchAll(/^```ts\n(.*?)^```/gms)].map(([, source], index) => ({
    name: `${basename(path, '.md')}-${index + 1}`,
    source,
  })),
);

function node(args: string[], cwd: string) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  return status === 0 ? 'succeeded' : `failed: ${stdout}${stderr}`;
}

describe('the code in the docs', () => {
  // Inside the package, so that the samples find its development dependencies.
  const folder = join(ROOT, '.cache', `doc-samples-${process.pid}`);

  beforeAll(() => {
    mkdirSync(folder, { recursive: true });
    for (const { name, source } of samples) writeFileSync(join(folder, `${name}.mts`), source);
    const compilerOptions = { rootDir: ROOT, noEmit: true, noUnusedLocals: false };
    writeFileSync(
      join(folder, 'tsconfig.json'),
      JSON.stringify({ extends: join(ROOT, 'tsconfig.json'), compilerOptions, include: ['*.mts'] }),
    );
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test.each(['false', 'true'])('compiles strictly, with experimentalDecorators %s', (isLegacy) => {
    const tsc = require.resolve('typescript/lib/tsc.js');
    expect(node([tsc, '--experimentalDecorators', isLegacy], folder)).toBe('succeeded');
  });

  test.each(samples)('$name runs', ({ name }) => {
    expect(node(['--import', 'tsx', `${name}.mts`], folder)).toBe('succeeded');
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
