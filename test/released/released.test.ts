// Each folder here holds what that release wrote for users. It is never written again.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSamples, node, typeErrorsIn } from '../docs/build';
import { ROOT } from '../support/root';

const PROGRAMS = { '1dbb692': 'program.ts', b1291d2: 'program-b1291d2.mts' };

describe('what earlier releases wrote', () => {
  const folder = join(ROOT, '.cache', `released-${process.pid}`);

  beforeAll(async () => {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    const sources = Object.entries(PROGRAMS).flatMap(([release, program]) => {
      const files = readdirSync(join(__dirname, release), { recursive: true, encoding: 'utf8' })
        .filter((name) => name.endsWith('.ts'))
        .map((name) => join(__dirname, release, name))
        .concat(join(__dirname, program));
      // A bundler would drop an import that names nothing.
      const lines = files.map(
        (file, index) => `export * as m${index} from ${JSON.stringify(file)};`,
      );
      writeFileSync(join(folder, `${release}.ts`), lines.join('\n'));
      return files;
    });
    const entryPoints = Object.keys(PROGRAMS).map((release) => `${release}.ts`);
    await buildSamples(folder, entryPoints, sources);
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test('type-checks, with either kind of decorator', async () => {
    expect(await typeErrorsIn(folder)).toBe('');
  }, 120_000);

  test.each(Object.keys(PROGRAMS))('that of %s runs', async (release) => {
    expect(await node(join(folder, `out/${release}.js`))).toBe('done\n');
  });
});
