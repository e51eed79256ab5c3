import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { spawnSync } from 'node:child_process';
import { compareLocks } from '../../src/cli/check';
import { parseLock, printLock } from '../../src/cli/check/lock-file';
import { ROOT } from '../support/root';
import { contracts } from './version-1';

const folder = mkdtempSync(join(tmpdir(), 'protocontract-check-'));
const lockPath = join(folder, 'contracts.lock.json');
afterAll(() => rmSync(folder, { recursive: true }));

function check(members: string, ...flags: string[]) {
  writeFileSync(
    join(folder, 'contracts.ts'),
    `import { ProtoContract, ProtoMember } from 'protocontract';
    @ProtoContract() export class Order { ${members} }`,
  );
  const command = [
    join(ROOT, 'src/cli/main.ts'),
    'check',
    'contracts.ts',
    '--lock',
    'contracts.lock.json',
  ];
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', require.resolve('tsx'), ...command, ...flags],
    {
      cwd: folder,
      env: { ...process.env, TSX_TSCONFIG_PATH: join(ROOT, 'tsconfig.json') },
      encoding: 'utf8',
    },
  );
  return [status, stdout + stderr] as const;
}

test('the command makes a lock, refuses a change as the manual shows, and accepts it', () => {
  const before = "@ProtoMember(1, 'int32') total = 0;";
  const after = "@ProtoMember(1, 'sint32') total = 0; @ProtoMember(3, 'string') note?: string;";
  expect(check(before)).toEqual([
    2,
    expect.stringContaining('there is no lock at contracts.lock.json'),
  ]);
  expect(existsSync(lockPath)).toBe(false);
  expect(check(before, '--update')).toEqual([0, 'Wrote contracts.lock.json. Commit it.\n']);
  const locked = readFileSync(lockPath, 'utf8');

  const [status, output] = check(after);
  expect(status).toBe(1);
  expect(readFileSync(join(ROOT, 'docs/changing-a-contract.md'), 'utf8')).toContain(output);
  expect(readFileSync(lockPath, 'utf8')).toBe(locked);

  expect(check(after, '--update')).toEqual([
    0,
    expect.stringContaining('Accepted: Order.total: was int32'),
  ]);
  expect(check(after)).toEqual([0, 'contracts.lock.json is up to date.\n']);
});

describe('a lock of version 1', () => {
  // Users have files like this one. It is never written again.
  const text = readFileSync(join(__dirname, 'version-1.lock'), 'utf8');
  const parse = (given: string | Buffer) => parseLock(Buffer.from(given), 'the.lock');

  test('still matches its contracts', () => {
    const { changes, lock } = compareLocks(parse(text), contracts(), true);
    expect(changes).toEqual([]);
    expect(printLock(lock)).toBe(text);
  });

  test.each<[string, string | Buffer]>([
    ['a byte-order mark', `\ufeff${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['another layout', JSON.stringify(JSON.parse(text), null, 4)],
  ])('reads with %s', (_, saved) => {
    expect(parse(saved)).toEqual(JSON.parse(text));
  });

  test.each([
    ['', 'the.lock is damaged'],
    ['null', 'expected an object at the top'],
    ['{ "name": "shop", "version": "1.0.0" }', 'expected 1 at version'],
    [text.slice(0, 500), 'the.lock is damaged'],
    [text.replace('"classes"', '<<<<<<< HEAD\n"classes"'), 'the.lock is damaged'],
    [text.replace('"version": 1', '"version": 2'), 'has version 2, and this release reads up to 1'],
    [text.replace('"sint64"', '"sint65"'), 'expected a type at classes.'],
    [text.replace('"packed"', '"paked"'), 'expected a known key'],
    [text.replace('"class": "Line"', '"class": "Lime"'), 'expected a class of the lock'],
    [text.replace('"base": "shop.Order"', '"base": "Rush"'), 'expected a base that includes it'],
    [text.replace('"enum": "State"', '"enum": "Fate"'), 'expected an enum of the lock'],
  ])('is refused when damaged: %#', (damaged, message) => {
    expect(() => parse(damaged)).toThrow(message);
  });
});
