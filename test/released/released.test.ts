// The folder 1dbb692 holds what that release wrote for users. It is never written again.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSamples, node, typeErrorsIn } from '../docs/build';
import { ROOT } from '../support/root';

describe('what the release 1dbb692 wrote', () => {
  const folder = join(ROOT, '.cache', `released-${process.pid}`);

  beforeAll(async () => {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    const files = readdirSync(join(__dirname, '1dbb692'), { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => join(__dirname, '1dbb692', name));
    const program = join(__dirname, 'program.ts');
    // A bundler would drop an import that names nothing.
    const lines = [...files, program].map(
      (file, index) => `export * as m${index} from ${JSON.stringify(file)};`,
    );
    writeFileSync(join(folder, 'main.ts'), lines.join('\n'));
    await buildSamples(folder, ['main.ts'], [...files, program]);
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test('type-checks, with either kind of decorator', async () => {
    expect(await typeErrorsIn(folder)).toBe('');
  }, 120_000);

  test('runs', async () => {
    expect(await node(join(folder, 'out/main.js'))).toBe('done\n');
  });
});
