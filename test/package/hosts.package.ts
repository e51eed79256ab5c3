import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { checkApp, createApp, DIALECTS, STANDARD } from './app';
import { ROUND_TRIP } from './expected';
import { bun, currentNode, deno, runInWorkerd } from './hosts';
import { copyFixture, run, tool, writeJson } from './scratch';

const TRAILERS = Buffer.concat([Buffer.of(0x80, 0, 0, 0, 16), Buffer.from('grpc-status: 0\r\n')]);

/** A gRPC-Web server that echoes the request's frame, once or twice. */
const server = createServer(async (request, response) => {
  const frame = await buffer(request);
  const frames = { '/Demo.Counter/One': [frame], '/Demo.Counter/Down': [frame, frame] }[
    request.url!
  ];
  const status = frames ? {} : { 'grpc-status': 5, 'grpc-message': 'no%20way' };
  response.writeHead(200, { 'content-type': 'application/grpc-web+proto', ...status });
  response.end(frames && Buffer.concat([...frames, TRAILERS]));
});
const address = () => `127.0.0.1:${(server.address() as AddressInfo).port}`;

beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => void server.close());

const FEATURES = {
  text: true,
  badText: 'INVALID_UTF8',
  stream: [150, 150],
  copy: '080118ff01',
  extension: 255,
  json: '{"value":7}',
  schema: true,
  one: 150,
  down: [150, 150],
  missing: [5, 'no way'],
};

function createHostApp() {
  const folder = createApp(STANDARD);
  copyFixture('hosts', join(folder, 'esm'));
  return folder;
}

describe.each([
  ['Bun', bun, () => ['--no-install']],
  // The fixtures import a .ts file as .js, as tsc wants it.
  ['Deno', deno, () => ['run', '--cached-only', '--sloppy-imports', `--allow-net=${address()}`]],
])('%s', (_, host, flags) => {
  test.each(DIALECTS)('runs TypeScript with %s', async (_, dialect) => {
    const folder = join(createApp(dialect), 'esm');
    // Deno reads only a tsconfig.json that is beside the package.json.
    writeJson(join(folder, 'tsconfig.json'), { compilerOptions: dialect });
    await checkApp(folder, dialect, (entry) => [...flags(), `${entry}.ts`], host());
  });

  test('has every feature', async () => {
    const args = [...flags(), 'esm/main.ts', `http://${address()}`];
    expect(JSON.parse(await run(createHostApp(), host(), ...args))).toEqual(FEATURES);
  });
});

test('a current Node has every feature', async () => {
  const folder = createHostApp();
  const loader = `--import=${pathToFileURL(tool('tsx/dist/loader.mjs'))}`;
  const output = await run(folder, currentNode(), loader, 'esm/main.ts', `http://${address()}`);
  expect(JSON.parse(output)).toEqual(FEATURES);
});

describe('workerd', () => {
  test.each([
    ['the latest date', {}],
    ['no eval and no Buffer', { compatibilityDate: '2024-09-23' }],
    ['nodejs_compat', { compatibilityDate: '2024-09-23', compatibilityFlags: ['nodejs_compat'] }],
  ])('has every feature, with %s', async (_, options) => {
    const query = `server=http://${address()}`;
    const answer = await runInWorkerd(createHostApp(), 'esm/worker.ts', { ...options, query });
    expect(JSON.parse(answer)).toEqual({
      modes: { auto: ROUND_TRIP, generated: 'EVAL_REFUSED', composed: ROUND_TRIP },
      features: FEATURES,
    });
  });

  test('uses one class while it starts, and another in a request', async () => {
    // Test2 and Test3 of protobuf.dev's encoding guide.
    const late = '120774657374696e671a03089601';
    expect(JSON.parse(await runInWorkerd(createHostApp(), 'esm/worker-start-up.ts'))).toEqual({
      atStartUp: ROUND_TRIP,
      inRequest: { auto: ROUND_TRIP, generated: 'EVAL_REFUSED' },
      early: 150,
      late,
      prepared: late,
    });
  });
});
