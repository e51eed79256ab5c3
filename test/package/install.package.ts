import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { ROUND_TRIP } from './expected';
import {
  copyFixture,
  newFolder,
  node,
  npm,
  requireTool,
  scratch,
  tool,
  writeJson,
} from './scratch';

const { exports: targets } = requireTool(scratch('repository/package.json'));
const subpaths = Object.keys(targets).filter((path) => targets[path].types);
const SCRIPTS = ['require.cjs', 'import.mjs', 'mixed.mjs'];

test('from a git URL', async () => {
  const folder = scratch('from-git');
  writeJson(scratch('from-git/package.json'), { private: true });
  await npm(folder, 'install', `git+${pathToFileURL(scratch('repository'))}`);
  copyFixture('scripts', folder);
  for (const script of SCRIPTS) expect(JSON.parse(await node(folder, script))).toEqual(ROUND_TRIP);
});

test.each(SCRIPTS)('from the tarball, in plain JavaScript: %s', async (script) => {
  const folder = newFolder();
  copyFixture('scripts', folder);
  expect(JSON.parse(await node(folder, script))).toEqual(ROUND_TRIP);
});

test('grpc-js is not installed unless it is asked for', () => {
  expect(existsSync(scratch('server/node_modules/@grpc/grpc-js'))).toBe(true);
  expect(existsSync(scratch('bare/node_modules/@grpc/grpc-js'))).toBe(false);
});

test.each(subpaths)('import and require give the same objects for %s', async (path) => {
  const folder = newFolder(path === './grpc' ? 'server' : 'bare');
  copyFixture('scripts', folder);
  const output = await node(folder, 'entry-point.mjs', `protocontract${path.slice(1)}`);
  const { names, shared } = JSON.parse(output);
  expect(names).not.toEqual([]);
  expect(shared).toEqual(names);
});

test('publint has nothing to say', async () => {
  const output = await node(scratch(), tool('publint/src/cli.js'), 'protocontract.tgz', '--strict');
  expect(output).toContain('All good!');
});

test('are-the-types-wrong finds no problem, in any resolution mode', async () => {
  const attw = tool('@arethetypeswrong/cli/dist/index.js');
  const options = ['--profile', 'strict', '--no-definitely-typed', '--entrypoints', ...subpaths];
  expect(await node(scratch(), attw, 'protocontract.tgz', ...options)).toContain(
    'No problems found',
  );
});
