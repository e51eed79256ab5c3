import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { spawnSync } from 'node:child_process';
import { compareLocks } from '../../src/cli/check';
import { parseLock, printLock } from '../../src/cli/check/lock-file';
import { loadInputs } from '../../src/cli/compile/load-inputs';
import { ROOT } from '../support/root';
import { build, type Contract, type Contracts } from './contracts';
import { contracts } from './version-1';
import { runCommand } from '../support/run-command';

const folder = mkdtempSync(join(tmpdir(), 'protocontract-check-'));
const lockPath = join(folder, 'contracts.lock.json');
afterAll(() => rmSync(folder, { recursive: true }));

// Only the first two tests pay for a process and a compiler.
jest.mock('../../src/cli/compile/load-inputs');

async function check(contracts: Contracts, ...flags: string[]) {
  const { classes, model } = build(contracts);
  jest.mocked(loadInputs).mockResolvedValue([{ ...classes, model }]);
  let output = '';
  const stream = { write: (text: string) => (output += text) } as never;
  const args = ['check', 'contracts.ts', '--model', 'model', '--lock', lockPath, ...flags];
  const code = await runCommand(args, { stdin: stream, stdout: stream, stderr: stream });
  return [code, output.replaceAll(lockPath, 'the.lock')];
}

const order = (members: Contract['members']): Contracts => ({ Order: { members } });
const first = order({ total: [1, 'int32'] });

beforeEach(() => rmSync(lockPath, { force: true }));

function checkInProcess(...flags: string[]) {
  const command = [join(ROOT, 'src/cli/main.ts'), 'check', 'contracts.ts', '--lock', lockPath];
  return spawnSync(process.execPath, ['--import', require.resolve('tsx'), ...command, ...flags], {
    cwd: folder,
    env: { ...process.env, TSX_TSCONFIG_PATH: join(ROOT, 'tsconfig.json') },
    encoding: 'utf8',
  });
}

test('the command loads TypeScript, and refuses a change as the manual shows', async () => {
  await check(first, '--update');
  const locked = readFileSync(lockPath, 'utf8');
  writeFileSync(
    join(folder, 'contracts.ts'),
    `import { ProtoContract, ProtoMember } from 'protocontract';
    @ProtoContract() export class Order {
      @ProtoMember(1, 'sint32') total = 0;
      @ProtoMember(3, 'string') note?: string;
    }`,
  );
  const { status, stdout } = checkInProcess();
  expect(status).toBe(1);
  expect(readFileSync(join(ROOT, 'docs/changing-a-contract.md'), 'utf8')).toContain(
    `.json\n${stdout}\`\`\``,
  );
  expect(readFileSync(lockPath, 'utf8')).toBe(locked);
});

test('the lock has no value that another run or another day would change', () => {
  const computed = {
    now: 'new Date().toISOString()',
    today: 'new Date().toDateString()',
    year: 'Date().slice(11, 15)',
    local: 'new Date(2020, 0, 1).toISOString()',
    counter: '`${count++}`',
    id: 'randomUUID()',
    session: 'SESSION',
    loadedOn: 'LOADED_ON',
  };
  const members = Object.entries({ ...computed, currency: "'EUR'" }).map(
    ([name, source], index) => `@ProtoMember(${index + 1}, 'string') ${name} = ${source};`,
  );
  writeFileSync(
    join(folder, 'contracts.ts'),
    `import { randomUUID } from 'node:crypto';
    import { ProtoContract, ProtoMember } from 'protocontract';
    const [SESSION, LOADED_ON] = [randomUUID(), \`\${Math.floor(Date.now() / 86_400_000)}\`];
    let count = 0;
    @ProtoContract() export class Order {
      ${members.join('\n')}
      @ProtoMember(20, 'datetime') epoch = new Date(5);
    }`,
  );
  expect(checkInProcess('--update')).toMatchObject({ status: 0, stderr: '' });
  const { fields } = parseLock(readFileSync(lockPath), '').classes.Order;
  expect(Object.values(fields).map(({ initial }) => initial)).toEqual([
    ...Object.keys(computed).map(() => ({ computed: true })),
    'EUR',
    '5',
  ]);
});

test('--update makes the lock, says what it accepts, and remembers', async () => {
  expect(await check(first, '--update')).toEqual([0, 'Wrote the.lock. Commit it.\n']);
  expect(await check(first)).toEqual([0, 'the.lock is up to date.\n']);
  const moved = order({ total: [2, 'int32'] });
  expect(await check(moved, '--update')).toEqual([
    0,
    expect.stringContaining('Accepted: Order.total: moved'),
  ]);
  expect(await check(moved)).toEqual([0, 'the.lock is up to date.\n']);
  const reused = order({ tax: [1, 'int32'], total: [2, 'int32'] });
  expect(await check(reused)).toEqual([
    1,
    expect.stringContaining('Order.tax: reuses field 1, which was total'),
  ]);
});

test('a safe change passes, unless a flag makes it count', async () => {
  await check(order({ at: [1, 'datetime'] }), '--update');
  const renamed = order({ placed: [1, 'datetime'] });
  expect(await check(renamed)).toEqual([0, expect.stringMatching(/renamed to placed[^]*--update/)]);
  expect((await check(renamed, '--names'))[0]).toBe(1);
  expect((await check(renamed, '--compatibility-level', '300'))[0]).toBe(1);
});

test('--quiet prints only what is unsafe, and --forward counts old readers', async () => {
  expect(await check(first, '--update', '--quiet')).toEqual([0, '']);
  const widened = order({ total: [1, 'int64'], note: [2, 'string'] });
  expect(await check(widened, '--quiet')).toEqual([0, '']);
  expect(await check(widened, '--quiet', '--forward')).toEqual([
    1,
    expect.stringMatching(/^Unsafe: Order.total: .* in old programs new data .*\n$/),
  ]);
});

test('a lock of version 1 is left alone while it has nothing to learn', async () => {
  await check(first, '--update');
  const text = readFileSync(lockPath, 'utf8').replace('"version": 2', '"version": 1');
  writeFileSync(lockPath, text);
  expect(await check(first, '--update')).toEqual([0, 'the.lock is up to date.\n']);
  expect(readFileSync(lockPath, 'utf8')).toBe(text);
});

test.each<[Contracts, string[], string]>([
  [first, [], 'there is no lock at the.lock'],
  [first, ['--updat'], 'See protocontract check --help'],
  [first, ['--update', '--dialect', 'google'], 'dialect'],
  [first, ['--update', '--model', 'other'], 'no input exports a RuntimeTypeModel named other'],
  [{}, ['--update'], 'the inputs export no contract'],
])('it exits with 2 and writes nothing: %#', async (contracts, flags, message) => {
  expect(await check(contracts, ...flags)).toEqual([2, expect.stringContaining(message)]);
  expect(existsSync(lockPath)).toBe(false);
});

test('--update leaves a damaged lock alone', async () => {
  writeFileSync(lockPath, '{');
  expect(await check(first, '--update')).toEqual([2, expect.stringContaining('is damaged')]);
  expect(readFileSync(lockPath, 'utf8')).toBe('{');
});

describe('a lock of version 1', () => {
  // Users have files like this one. It is never written again.
  const text = readFileSync(join(__dirname, 'version-1.lock'), 'utf8');
  const parse = (given: string | Buffer) => parseLock(Buffer.from(given), 'the.lock');
  const twice = (start: string) => text.replace(new RegExp(`${start}.*\n`), '$&$&');

  test('still matches its contracts', () => {
    const { changes, lock } = compareLocks(parse(text), contracts(), {
      names: true,
      forward: true,
    });
    expect(changes).toEqual([]);
    const upgraded = text
      .replace('"version": 1', '"version": 2')
      .replace('"initialized": true', '"initial": "none"')
      .replace('"shop.Order.flags": {', '$&\n      "unnamed": true,');
    expect(printLock(lock)).toBe(upgraded);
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
    ['{ "name": "shop", "version": "1.0.0" }', 'expected 1 or 2 at version'],
    [text.slice(0, 500), 'the.lock is damaged'],
    [text.replace('"classes"', '<<<<<<< HEAD\n"classes"'), 'the.lock is damaged'],
    [text.replace('"version": 1', '"version": 3'), 'has version 3, and this release reads up to 2'],
    [twice('"2": { "name": "note"'), 'lines 22 and 23 both have field 2 of shop.Order'],
    [twice('"Open": 0'), 'lines 49 and 50 both have enums.State.values.Open'],
    [twice('"kind"'), 'lines 70 and 71 both have methods.shop.Shop/List.kind'],
    [text.replace('"12": {', '"3": {'), 'lines 23 and 35 both have field 3 of shop.Order'],
    [text.replace('"Rush": {', '"Line": {'), 'lines 4 and 11 both have classes.Line'],
    [text.replace('"sint64"', '"sint65"'), 'expected a type at classes.'],
    [text.replace('"packed"', '"paked"'), 'expected a known key'],
    [text.replace('"class": "Line"', '"class": "Lime"'), 'expected a class of the lock'],
    [text.replace('"base": "shop.Order"', '"base": "Rush"'), 'expected a base that includes it'],
    [text.replace('"enum": "State"', '"enum": "Fate"'), 'expected an enum of the lock'],
  ])('is refused when damaged: %#', (damaged, message) => {
    expect(() => parse(damaged)).toThrow(message);
  });
});
