import { status } from '@grpc/grpc-js';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { RuntimeTypeModel } from 'protocontract';
import { createClient } from 'protocontract/grpc';
import { ROOT } from '../support/root';
import { connect } from './loopback';
import { useServers } from './serve';
import { Shelves } from './shelves';

const serve = useServers();
const shelves = (count: number) => Array<object>(count).fill({});

test('under a small heap, a costly request is refused, and the server answers the next', async () => {
  // The heap's limit is then 131 MB, and 70,000 shelves take between a quarter and two thirds of it.
  const heap = ['--max-old-space-size=128', '--max-semi-space-size=1'];
  const server = spawn(
    process.execPath,
    [...heap, '--import', 'tsx', join(__dirname, 'memory-server.ts')],
    {
      cwd: ROOT,
      stdio: ['pipe', 'pipe', 'inherit'],
    },
  );
  const connection = connect(String(await once(server.stdout, 'data')).trim());
  const client = createClient(Shelves, connection);
  try {
    const refused = { code: status.RESOURCE_EXHAUSTED };
    await expect(client.count(shelves(1_000_000))).rejects.toMatchObject(refused);
    await expect(client.count(shelves(70_000))).rejects.toMatchObject(refused);
    await expect(client.countAll([shelves(1), shelves(70_000)])).rejects.toMatchObject(refused);
    // Each of these fits, but not all at once.
    expect(await client.countAll(Array(10).fill(shelves(35_000)))).toBe(350_000);
    // Nor do these fit together, and those that are let in last until they are cancelled.
    const controller = new AbortController();
    const held = Array.from({ length: 5 }, () =>
      client.hold(shelves(35_000), { signal: controller.signal }).catch((error) => error),
    );
    expect(await Promise.race(held)).toMatchObject(refused);
    controller.abort('let in');
    expect(await Promise.all(held)).toContain('let in');
    expect(await client.count(shelves(3))).toBe(3);
  } finally {
    connection.close();
    server.kill();
  }
});

test("a model's own maxMemory counts, and the refusal is logged", async () => {
  const model = RuntimeTypeModel.create({ maxMemory: 10_000 });
  const { client, onError } = await serve(Shelves, { count: (list) => list.length }, { model });
  expect(await client.count(shelves(2))).toBe(2);
  await expect(client.count(shelves(100))).rejects.toMatchObject({
    code: status.RESOURCE_EXHAUSTED,
  });
  expect(onError.mock.calls).toMatchObject([[{ code: 'MAX_MEMORY' }, '/Demo.Shelves/Count']]);
});
