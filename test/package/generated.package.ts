// What the installed plugin writes, under the tools that the checkout does not have.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bufGenerate } from '../support/buf';
import { currentNode } from './hosts';
import { newFolder, node, requireTool, run, scratch, tool, tsc, writeJson } from './scratch';

const MAIN = `import { Serializer } from 'protocontract';
import { Base } from './ext/base.ts';
import { maxVolume } from './ext/extra.ts';
import { Count, Count_Mode, Counter } from './rpc/counter.ts';
import { User } from './text-user.ts';

const base = new Base();
maxVolume.set(base, -1);
const written = [
  Serializer.serialize(base),
  Serializer.for(Count).serialize({ note: true, mode: Count_Mode.DOWN }),
  Serializer.for(User).serialize({ helper: { inner: {} } }),
];
console.log(Counter.name, written.map((bytes) => [...bytes].join(' ')).join(', '));
`;
const EXPECTED = 'rpc.v1.Counter 32 5 160 6 1, 50 2 32 1 64 1, 10 2 10 0\n';

const STRICT = { module: 'nodenext', strict: true, types: ['node'], skipLibCheck: true };

function generate(syntax: string, int64 = 'bigint'): string {
  const folder = newFolder('server');
  const plugin = scratch('server/node_modules/protocontract/dist/cjs/cli/plugin/main.js');
  const options = [`syntax=${syntax}`, `int64=${int64}`, 'import_extension=ts', 'struct=json'];
  bufGenerate(plugin, join(__dirname, '../plugin/more'), folder, options);
  writeJson(join(folder, 'package.json'), { type: 'module' });
  writeFileSync(join(folder, 'main.ts'), MAIN);
  return folder;
}

describe('syntax=erasable', () => {
  let folder: string;
  beforeAll(() => {
    folder = generate('erasable', 'number');
  });

  test("passes erasableSyntaxOnly, and runs under Node's type stripping", async () => {
    const compilerOptions = {
      ...STRICT,
      noEmit: true,
      erasableSyntaxOnly: true,
      verbatimModuleSyntax: true,
      allowImportingTsExtensions: true,
    };
    writeJson(join(folder, 'tsconfig.json'), { compilerOptions });
    await tsc(7, folder);
    expect(await run(folder, currentNode(), 'main.ts')).toBe(EXPECTED);
  });

  test('builds with Vite and no plugin', async () => {
    await node(folder, tool('vite/bin/vite.js'), 'build', '--ssr', 'main.ts', '--minify');
    expect(await node(folder, 'dist/main.js')).toBe(EXPECTED);
  });
});

test('standard decorators and int64=string compile with tsc, and run', async () => {
  const folder = generate('decorators', 'string');
  const compilerOptions = { ...STRICT, target: 'es2022', rewriteRelativeImportExtensions: true };
  writeJson(join(folder, 'tsconfig.json'), { compilerOptions });
  await tsc(7, folder);
  expect(await node(folder, 'main.js')).toBe(EXPECTED);
});

test.each(['2023-11', 'legacy'])(
  'messages named like helpers load with SWC: %s',
  async (version) => {
    const folder = generate('decorators');
    const legacyDecorator = version === 'legacy';
    const transform = legacyDecorator
      ? { legacyDecorator, decoratorMetadata: true }
      : { decoratorVersion: version };
    const jsc = { parser: { syntax: 'typescript', decorators: true }, target: 'es2022', transform };
    const { code } = requireTool('@swc/core').transformFileSync(join(folder, 'text.ts'), { jsc });
    const use = `import { Serializer } from 'protocontract';
    import { __decorate } from './text.js';
    console.log(Serializer.for(__decorate).serialize({ inner: {} }).toString('hex'));`;
    writeFileSync(join(folder, 'text.js'), code);
    writeFileSync(join(folder, 'use.js'), use);
    expect(await node(folder, 'use.js')).toBe('0a00\n');
  },
);
