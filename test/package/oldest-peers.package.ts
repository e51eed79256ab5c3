// The optional peers, at the oldest versions that package.json allows. esbuild has its own file.
import { cpSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bufGenerate } from '../support/buf';
import { ROOT } from '../support/root';
import { METADATA } from './app';
import { copyFixture, node, npm, requireTool, scratch, writeJson } from './scratch';

const { peerDependencies } = requireTool(scratch('repository/package.json'));
const oldest = (peer: string): string => peerDependencies[peer].replace(/^\D+/, '');
const installed = (path: string) => scratch('oldest/node_modules', path);
const EXAMPLE = join(ROOT, 'examples/precompiled');

beforeAll(async () => {
  writeJson(scratch('oldest/package.json'), { private: true });
  const peers = Object.keys(peerDependencies).map((peer) => `${peer}@${oldest(peer)}`);
  await npm(scratch('oldest'), 'install', scratch('protocontract.tgz'), ...peers);
});

const newFolder = () => mkdtempSync(scratch('oldest/case-'));

const compile = (folder: string, input: string, out: string) =>
  node(folder, installed('.bin/protocontract'), 'compile', input, '--out', out);

test('the other suites check the types with the oldest TypeScript', () => {
  expect(requireTool('typescript-5.2/package.json').version).toBe(oldest('typescript'));
});

test('compile loads its inputs with TypeScript', async () => {
  const folder = newFolder();
  for (const name of ['contracts.ts', 'package.json'])
    cpSync(join(EXAMPLE, name), join(folder, name));
  const compilerOptions = { target: 'es2022', module: 'nodenext', ...METADATA };
  writeJson(join(folder, 'tsconfig.json'), { compilerOptions });
  await compile(folder, 'contracts.ts', 'model.ts');
  const modelIn = (place: string) => readFileSync(join(place, 'model.ts'), 'utf8');
  expect(modelIn(folder)).toBe(modelIn(EXAMPLE));
});

test('grpc-js carries calls', async () => {
  const folder = newFolder();
  copyFixture('grpc-web', folder);
  await compile(folder, 'service.mjs', 'model.mjs');
  expect(await node(folder, 'node.mjs')).toBe('[{"value":7},[{"value":7}],"a",{}]\n');
});

const USES_ORDER = `import { create, Serializer } from 'protocontract';
import { Order } from './gen/shop/order';
console.log(Serializer.serialize(create(Order, { id: BigInt(150), size: { width: 7 } })).join());`;

test('generated code compiles and runs with no target, which means ES5', async () => {
  const folder = newFolder();
  writeJson(join(folder, 'tsconfig.json'), { compilerOptions: { strict: true, types: [] } });
  writeFileSync(join(folder, 'main.ts'), USES_ORDER);
  const [plugin, schemas] = [
    installed('.bin/protoc-gen-protocontract'),
    'fixtures/templates/proto',
  ];
  bufGenerate(plugin, join(__dirname, schemas), join(folder, 'gen'), [`project=${folder}`]);
  await node(folder, installed('typescript/bin/tsc'));
  expect(await node(folder, 'main.js')).toBe('8,150,1,26,2,8,7\n');
});
