import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

test('the socket example', () => {
  const output = execFileSync(process.execPath, ['--import', 'tsx', 'examples/socket.ts'], {
    cwd: join(__dirname, '../..'),
    encoding: 'utf8',
    timeout: 50_000,
  });
  expect(output.trimEnd().split('\n')).toEqual([
    'sum: 6',
    'sum: 0',
    'sum: 42',
    expect.stringMatching(/^dropped a client: .* 4 of its 5 bytes are missing$/),
  ]);
});
