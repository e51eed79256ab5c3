import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { version } from '../../package.json';
import { ROOT } from '../support/root';
import { runCommand } from '../support/run-command';

function cli(...args: string[]) {
  const command = ['--import', 'tsx', join(ROOT, 'src/cli/main.ts'), ...args];
  const options = { cwd: ROOT, input: '08 96 01', encoding: 'utf8' } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, command, options);
  return { code: status, out: stdout, err: stderr };
}

test('the help lists the commands, and each has its own', () => {
  const { code, out } = cli('--help');
  expect(code).toBe(0);
  for (const name of ['inspect', 'import', 'compile', 'check']) {
    expect(out).toContain(`\n  ${name} `);
    expect(cli(name, '-h').out).toMatch(new RegExp(`^Usage: protocontract ${name}`));
  }
});

test('--version', () => {
  expect(cli('--version').out).toBe(`${version}\n`);
});

test('a command may follow its options', () => {
  expect(cli('--hex', 'inspect')).toMatchObject({ code: 0, out: expect.stringContaining('150') });
});

test('a wrong command is named', () => {
  expect(cli('improt')).toMatchObject({
    code: 2,
    err: expect.stringContaining('inspect, import, compile or check, got improt'),
  });
});

describe.each(['inspect', 'import', 'compile', 'check'])('%s', (name) => {
  async function run(...args: string[]) {
    let out = '';
    const stream = { write: (text: string) => (out += text) } as never;
    return [await runCommand(args, { stdin: stream, stdout: stream, stderr: stream }), out];
  }

  test('takes --version', async () => {
    expect(await run(name, '--version')).toEqual([0, `${version}\n`]);
  });

  test('refuses an unknown option, and points to its own help', async () => {
    const message = `protocontract: Unknown option '--nope'. See protocontract ${name} --help\n`;
    expect(await run(name, '--nope')).toEqual([2, message]);
  });
});
