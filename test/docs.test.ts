import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildSamples, node, typeErrorsIn, writeNamedFiles } from './docs/build';
import { contextOf, moduleOf } from './docs/fragments';
import { manual, pages, promisedBy, samples, type Sample } from './docs/samples';
import { ROOT } from './support/root';

// PAGE=grpc checks the samples of one page.
const { PAGE } = process.env;

const chosen = samples.filter(({ page }) => !PAGE || page === PAGE);
const isProgram = ({ language, kind }: Sample) => language === 'ts' && /^(file=|$)/.test(kind);
const programs = chosen.filter(isProgram);
const fragments = chosen.filter(
  ({ language, kind }) => language === 'ts' && /^(fragment|member)$/.test(kind),
);
const excerpts = chosen.filter(({ kind }) => kind.startsWith('from='));

describe('the code in the docs', () => {
  // Inside the package, so that the samples find its development dependencies.
  const folder = join(ROOT, '.cache', `doc-samples-${process.pid}`);

  beforeAll(async () => {
    // The samples on precompiling import this example's modules.
    cpSync(join(ROOT, 'examples/precompiled'), folder, { recursive: true });
    for (const { name, source } of programs) writeFileSync(join(folder, `${name}.mts`), source);
    for (const sample of fragments)
      writeFileSync(join(folder, `${sample.name}.mts`), moduleOf(sample));
    // A sample may import a file of another page.
    writeNamedFiles(folder, samples.filter(isProgram));
    const contexts = fragments.map(({ page }) => contextOf(page)).filter(existsSync);
    const entryPoints = programs.map(({ name }) => `${name}.mts`);
    await buildSamples(folder, entryPoints, ['*.mts', ...contexts]);
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test('compiles strictly, with either kind of decorator', async () => {
    expect(await typeErrorsIn(folder)).toBe('');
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
    const others = chosen.filter((each) => !checked.has(each) && !each.kind.startsWith('recipe='));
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
  const long = pages.filter(({ text }) => Buffer.byteLength(text) > 14_000);
  expect(long.map(({ path }) => path)).toEqual([]);
});
