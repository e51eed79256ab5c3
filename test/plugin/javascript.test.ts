// syntax=js: modules that run as they are, and declarations that say what the TypeScript would.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Workspace } from './workspace';

const workspace = new Workspace();
afterAll(() => workspace.remove());

const input = workspace.schemas(join(__dirname, 'protos'));
cpSync(join(__dirname, 'more'), input, { recursive: true });
const options = ['struct=json', 'bigint_literals=false'];
const js = workspace.generate(input, ['syntax=js', ...options]);
const modules = readdirSync(js, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.js'))
  .map((name) => name.slice(0, -3).replaceAll('\\', '/'));

test('each export has the type that it has in TypeScript', () => {
  const ts = workspace.generate(input, ['syntax=erasable', ...options]);
  cpSync(js, join(ts, 'js'), { recursive: true });
  const loaded = workspace.bundle(js, modules, 'js');
  const checks = modules.flatMap((module, index) =>
    Object.entries(loaded[index]).map(([name, value]) => {
      const prefix = typeof value === 'function' ? '' : 'typeof ';
      const [a, b] = ['.', './js'].map((root) => `${prefix}import('${root}/${module}.js').${name}`);
      // A service holds classes, and only those of TypeScript declare the static `$contract`.
      return module === 'rpc/counter' && 'methods' in (value as object)
        ? `same<Calls<${a}>, Calls<${b}>>(true);`
        : `same<${a}, ${b}>(true);`;
    }),
  );
  expect(checks.length).toBeGreaterThan(50);
  const source = `import type { ValueOf } from 'protocontract';
    import type { Service } from 'protocontract/service';
    type Calls<S extends Service, M extends Service['methods'] = S['methods']> = {
      [K in keyof M]: [ValueOf<M[K]['request']>, ValueOf<M[K]['response']>, M[K]['requestStream'], M[K]['responseStream']];
    };
    declare function same<A, B>(is: 0 extends 1 & B ? 'any' : [A, B] extends [B, A] ? true : false): void;
    ${checks.join('\n')}`;
  writeFileSync(join(ts, 'checks.ts'), source);
  workspace.compile(ts, 'erasable');
}, 180_000);

test('has no bigint literal where they are turned off', () => {
  const text = modules.map((name) => readFileSync(join(js, `${name}.js`), 'utf8')).join('');
  expect(text).toContain('BigInt(0)');
  expect(text).not.toMatch(/\b\d+n\b/);
});
