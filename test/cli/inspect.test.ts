import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { format } from 'node:util';
import protobuf from 'protobufjs';
import { version } from '../../package.json';
import { buf } from '../support/buf';
import { fromHex } from '../support/bytes';
import { runCommand } from '../support/run-command';

async function cli(args: string[], input: Uint8Array | string = '', isTTY = false) {
  const stdin = Object.assign(Readable.from([Buffer.from(input)]), { isTTY });
  const [stdout, stderr] = [new PassThrough(), new PassThrough()];
  const texts = Promise.all([text(stdout), text(stderr)]);
  const code = await runCommand(args, { stdin, stdout, stderr });
  stdout.end();
  stderr.end();
  const [out, err] = await texts;
  return { code, out, err };
}

const inspect = (hex: string, ...flags: string[]) => cli(['inspect', ...flags], fromHex(hex));

/** The Type and Value cells of the first row. */
const firstValue = async (hex: string) =>
  (await inspect(hex)).out.split('\n')[1].trim().split(/ {2,}/).slice(5).join(' ');

// The examples of Google's guide to the encoding, in one message.
const HEX = '089601120774657374696e671a03089601';
const BASE64 = 'CJYBEgd0ZXN0aW5nGgMIlgE=';
const TABLE = `\
Offset  Tag  Length  Payload  Field  Type     Value
     0    1       0        2  1      varint   150
     3    1       1        7  2      string   "testing"
    12    1       1        3  3      message
    14    1       0        2    1    varint   150

17 bytes: payload 11 (65%), tags 4 (24%), lengths 2 (12%)
`;
const WHOLE = { code: 0, out: TABLE, err: '' };

const folder = mkdtempSync(join(tmpdir(), 'protocontract-inspect-'));
afterAll(() => rmSync(folder, { recursive: true }));

test('it reads a file or standard input', async () => {
  writeFileSync(join(folder, 'message.bin'), fromHex(HEX));
  expect(await cli(['inspect', join(folder, 'message.bin')])).toEqual(WHOLE);
  expect(await inspect(HEX)).toEqual(WHOLE);
  expect(await inspect(HEX, '-')).toEqual(WHOLE);
  expect(await inspect('')).toEqual({ code: 0, out: '0 bytes\n', err: '' });
});

test.each([
  ['08 feffffffffffffffff01', 'varint 18446744073709551614 (signed -2)'],
  ['0d cdcccc3d', 'fixed32 1036831949 (float 0.1)'],
  ['0d feffffff', 'fixed32 4294967294 (signed -2)'],
  ['09 000000000000f83f', 'fixed64 4609434218613702656 (double 1.5)'],
  ['0a 00', 'string ""'],
  ['0a 02 2841', 'string "(A"'],
  ['0a 03 0a6162', 'string "\\nab"'],
  [`0a 22 0a20 ${'61'.repeat(32)}`, 'message'],
  ['0a 03 00ff01', 'bytes 00 ff 01'],
  ['0a 05 c29be280ae', 'string "\\u009b\\u202e"'],
  ['0b 0801 0c', 'group'],
])('%s is taken for %s', async (hex, expected) => {
  expect(await firstValue(hex)).toBe(expected);
});

test('a message nested too deep to follow is shown as bytes from there', async () => {
  let bytes: Uint8Array = fromHex('0801');
  for (let depth = 0; depth < 600; depth++)
    bytes = protobuf.Writer.create().uint32(10).bytes(bytes).finish();
  const { code, out } = await cli(['inspect'], bytes);
  expect(code).toBe(0);
  expect(out.match(/ message$/gm)).toHaveLength(511);
  expect(out).toMatch(/ bytes {4}0a /);
});

describe('text', () => {
  const utf16 = (value: string) => Buffer.from(value, 'utf16le');
  const utf32 = (value: string) =>
    Buffer.from(Uint32Array.from(value, (char) => char.charCodeAt(0)).buffer);
  const wrap = (value: string, end: string) => value.replace(/.{1,7}/g, `$&${end}`);

  describe.each([
    ['--hex', HEX],
    ['--base64', BASE64],
  ])('%s', (flag, value) => {
    test.each([
      ['as it is', value],
      ['with a byte-order mark', `\ufeff${value}\n`],
      ['wrapped', wrap(value, '\n')],
      ['wrapped with CRLF and indented', wrap(value, '\r\n  ')],
      ['in UTF-16', utf16(`\ufeff${wrap(value, '\r\n')}`)],
      ['in UTF-16 without a mark', utf16(value)],
      ['in big-endian UTF-16', utf16(`\ufeff${value}`).swap16()],
      ['in UTF-32', utf32(`\ufeff${value}`)],
      ['in big-endian UTF-32', utf32(value).swap32()],
    ])('%s', async (_, input) => {
      expect(await cli(['inspect', flag], input)).toEqual(WHOLE);
    });

    test('is suggested when it is missing', async () => {
      expect((await cli(['inspect'], `${value}\n`)).err).toContain(`add ${flag}`);
      expect((await cli(['inspect'], utf16(`\ufeff${value}`))).err).toContain(`add ${flag}`);
    });
  });

  const pairs = HEX.match(/../g)!;
  test.each([
    pairs.join(' '),
    pairs.join('-').toUpperCase(),
    pairs.join(':'),
    `0x${HEX}`,
    pairs.map((pair) => `0x${parseInt(pair, 16).toString(16)}`).join(', '),
    pairs.map((pair) => `0x${pair}`).join(''),
    pairs.map((pair) => `\\x${pair}`).join(''),
  ])('hex as %s', async (input) => {
    expect(await cli(['inspect', '--hex'], input)).toEqual(WHOLE);
  });

  test('base64url without padding', async () => {
    expect((await cli(['inspect', '--base64'], 'CgT_--__')).out).toContain('ff fb ef ff');
    expect(await cli(['inspect', '--base64'], BASE64.slice(0, -1))).toEqual(WHOLE);
  });

  test.each([
    ['--hex', '08 01\r\n08 g1', 'line 2, column 4: unexpected "g"'],
    ['--hex', '08 1 0 01', 'line 1, column 4: a byte needs two digits'],
    ['--hex', '080', 'line 1, column 3: a byte needs two digits'],
    ['--hex', '0000000 08 96 01', 'a byte needs two digits'],
    ['--hex', '\x08\x01', 'U+0008. For a binary file, leave the flag out'],
    ['--base64', 'CJ*YB', 'line 1, column 3: unexpected "*"'],
    ['--base64', 'CAE=\nCAE=', 'line 1, column 4: more follows the padding'],
    ['--base64', 'CJYBE', 'it ends in the middle of a byte'],
  ])('%s refuses %j', async (flag, input, message) => {
    const err = expect.stringContaining(message);
    expect(await cli(['inspect', flag], input)).toEqual({ code: 2, out: '', err });
  });
});

describe('pasted bytes', () => {
  const bytes = fromHex(HEX);
  const decimals = [...bytes].join(', ');
  const prefixed = HEX.replace(/../g, '0x$&, ');
  const XXD = `\
00000000: 0896 0112 0774 6573 7469 6e67 1a03 0896  .....testing....
00000010: 01                                       .
`;
  const HEXDUMP = `\
00000000  08 96 01 12 07 74 65 73  74 69 6e 67 1a 03 08 96  |.....testing....|
00000010  01                                                |.|
00000011
`;

  describe.each([
    format(bytes),
    format(new Uint8Array(bytes)),
    format(new Uint8Array(bytes).buffer),
    format(bytes.toJSON()),
    `Buffer(17) [Uint8Array] [ ${decimals} ]`,
    `Uint8Array(17) [${decimals}, buffer: ArrayBuffer(17), byteLength: 17, byteOffset: 0]`,
    `[${decimals}]`,
    `[${prefixed}]`,
    `[${[...new Int8Array(bytes)]}]`,
    `[${[...bytes].join(' ')}]`,
    `[${HEX.match(/../g)!.join(', ')}]`,
    `new Uint8Array([${decimals}]);`,
    `new byte[] { ${prefixed}}`,
    `byte[] data = new byte[17]\n{\n  ${decimals}\n};`,
    `byte[] data = [${decimals}];`,
    JSON.stringify(bytes),
    JSON.stringify({ data: [...bytes], type: 'Buffer' }),
    JSON.stringify(bytes, null, 2),
    JSON.stringify(new Uint8Array(bytes)),
    `"${HEX}"`,
    `'${HEX}',`,
    XXD,
    HEXDUMP,
  ])('%s', (text) => {
    test.each([[[]], [['--hex']]])('with the flags %j', async (flags) => {
      expect(await cli(['inspect', ...flags], `${text}\n`)).toEqual(WHOLE);
    });

    test('as PowerShell saves it', async () => {
      const saved = Buffer.from(`\ufeff${text}\n`.replaceAll('\n', '\r\n'), 'utf16le');
      expect(await cli(['inspect'], saved)).toEqual(WHOLE);
    });
  });

  test('quoted base64', async () => {
    expect(await cli(['inspect'], `"${BASE64}"\n`)).toEqual(WHOLE);
    expect(await cli(['inspect', '--base64'], `'${BASE64}'`)).toEqual(WHOLE);
  });

  test('a message that looks like pasted text is still a message', async () => {
    const { out } = await cli(['inspect'], `"0${'08'.repeat(23)} "`);
    expect(out).toMatch(/ 48 +4 +string/);
    expect((await cli(['inspect'], '\n\n[8, 1, 10]')).out).toContain('string  "[8, 1, 10]"');
  });

  test('lines that hexdump left out as repeats', async () => {
    const line = `${'08 01 '.repeat(4)} ${'08 01 '.repeat(4)} |................|`;
    const { out } = await cli(['inspect'], `00000000  ${line}\n*\n00000030  10 02  |..|\n00000032`);
    expect(out).toBe((await inspect(`${'0801'.repeat(24)} 1002`)).out);
  });

  test.each([
    [format(Buffer.alloc(60, 8)), 'cut short'],
    [format(new Uint8Array(120)), 'cut short'],
    ['Uint8Array(3) [ 8, 1 ]', 'says that it has 3 bytes, but lists 2'],
    ['[8, 256]', 'item 2 of the list is "256", which is no byte'],
    ['[8, 1.5]', 'item 2 of the list is "1.5"'],
    ['{"0":8,"2":1}', 'expected the index 1'],
    [XXD.replace('00000010', '00000020'), 'line 2: expected the offset 10, got 20'],
    ['00000000: 12019608 73657407  .....tes', 'line 1: the bytes differ from the text beside them'],
    [`${HEXDUMP}and so on`, 'line 4'],
    [`${XXD}*`, 'ends in a *'],
  ])('%j is refused', async (input, message) => {
    const err = expect.stringContaining(message);
    expect(await cli(['inspect'], input)).toEqual({ code: 2, out: '', err });
  });

  test('--hex does not decide whether a list is decimal', async () => {
    expect((await cli(['inspect', '--hex'], '[16, 42]')).err).toContain('decimal or hex');
    expect((await cli(['inspect'], '[16, 42]')).out).toMatch(/2 +varint +42/);
  });
});

test.each([
  ['00 00000002 0801', [], 'a gRPC frame: remove the 5 bytes before each message'],
  ['00 00000007 00 0801', [], "a message with Confluent's header: remove its first 6 bytes"],
  ['02 0801', [], 'a message behind a Base128 length prefix: add --prefix base128'],
  ['00000002 0801', [], 'Fixed32BigEndian length prefix: add --prefix fixed32-big-endian'],
  ['00000002 0801', ['--prefix', 'fixed32'], 'add --prefix fixed32-big-endian'],
  ['1f8b 0800', [], 'gzip'],
  ['efbbbf 0801', [], 'byte-order mark'],
  ['fffe 0800 0100', [], 'UTF-16'],
  ['0801 00000000', [], 'zero padding'],
  [Buffer.from('{"id":1}').toString('hex'), [], 'JSON text'],
])('%s with %j gets the hint %s', async (hex, flags, hint) => {
  const expected = { code: 1, err: expect.stringContaining(hint) };
  expect(await inspect(hex, ...flags)).toMatchObject(expected);
  expect(await cli(['inspect', '--hex', ...flags], hex)).toMatchObject(expected);
});

describe('frames', () => {
  test.each([
    ['base128', '02 0801  00  03 089601', [0, 3, 4], 3],
    ['fixed32', '02000000 0801  00000000  03000000 089601', [0, 6, 10], 12],
    ['fixed32-big-endian', '00000002 0801  00000000  00000003 089601', [0, 6, 10], 12],
    ['Fixed32BigEndian', '00000002 0801  00000000  00000003 089601', [0, 6, 10], 12],
  ])('--prefix %s', async (style, hex, offsets, prefixBytes) => {
    const { code, out } = await inspect(hex, '--prefix', style);
    expect(code).toBe(0);
    expect(out.match(/^Frame.*/gm)).toEqual([
      `Frame 1 at offset ${offsets[0]}: 2 bytes`,
      `Frame 2 at offset ${offsets[1]}: 0 bytes`,
      `Frame 3 at offset ${offsets[2]}: 3 bytes`,
    ]);
    expect(out).toContain('varint  150');
    expect(out).toContain(`frame prefixes ${prefixBytes} `);
  });

  test('a damaged frame does not hide the next', async () => {
    const { code, out, err } = await inspect('02 0f01  03 089601', '--prefix', 'base128');
    expect([code, err]).toEqual([1, 'protocontract: at offset 1: there is no wire type 7\n']);
    expect(out).toContain('varint  150');
  });

  test.each([
    ['02 0801  05 089601', 'at offset 3: frame 2 has 5 bytes, but the input has 3 left'],
    ['03 089601  80', 'at offset 4: the input ends inside a length prefix'],
    [`03 089601  ${'ff'.repeat(10)}`, 'at offset 4: a varint is wider than 64 bits'],
  ])('%s is damaged', async (hex, message) => {
    const { code, out, err } = await inspect(hex, '--prefix', 'base128');
    expect([code, err]).toEqual([1, `protocontract: ${message}\n`]);
    expect(out).toContain('varint  150');
  });
});

test.each([
  ['089601 0000', 'at offset 3: there is no field number 0', 'unread 2'],
  [
    '0a 09 089601 12',
    'at offset 1, in field 1: expected 9 bytes, but the message has 4 left',
    'message',
  ],
  [
    '089601 12 09 6162',
    'at offset 4, in field 2: expected 9 bytes, but the message has 2 left',
    '"ab"',
  ],
  ['0b 089601', 'at offset 4, in field 1: group 1 has no end', 'group'],
])('of the damaged %s it shows what it could read', async (hex, message, shown) => {
  const { code, out, err } = await inspect(hex);
  expect([code, err]).toEqual([1, `protocontract: ${message}\n`]);
  expect(out).toMatch(/varint +150/);
  expect(out).toContain(shown);
});

describe('arguments', () => {
  test('--help and --version', async () => {
    for (const args of [['--help'], ['inspect', '-h']]) {
      expect(await cli(args)).toEqual({ code: 0, out: expect.stringMatching(/^Usage/), err: '' });
    }
    expect((await cli(['--version'])).out).toBe(`${version}\n`);
  });

  test.each([
    [[], 'expected the command inspect, import, compile or check, got none'],
    [['order.bin'], 'expected the command inspect, import, compile or check, got order.bin'],
    [['inspect', '--hexx'], "Unknown option '--hexx'. See protocontract inspect --help"],
    [['inspect', '--prefix'], '--prefix'],
    [['inspect', '--prefix', 'varint'], 'base128, fixed32 or fixed32-big-endian, got "varint"'],
    [['inspect', '--hex', '--base64'], 'got both'],
    [['inspect', 'a', 'b'], 'expected one file, got 2'],
    [['inspect', join(folder, 'missing')], 'there is no such file'],
    [['inspect', folder], 'it is a folder'],
  ])('%j is refused', async (args, message) => {
    expect(await cli(args)).toEqual({ code: 2, out: '', err: expect.stringContaining(message) });
  });

  test('it does not wait for a terminal', async () => {
    expect((await cli(['inspect'], '', true)).code).toBe(2);
  });

  test('with no input, it points to its own help', async () => {
    expect((await cli(['inspect'], '', true)).err).toContain('See protocontract inspect --help');
  });
});

describe('as a process', () => {
  const args = ['--import', 'tsx', join(__dirname, '../../src/cli/main.ts'), 'inspect'];

  test('it exits with the code', () => {
    const { status, stdout } = spawnSync(process.execPath, args, { input: fromHex(`${HEX} 00`) });
    expect(status).toBe(1);
    expect(`${stdout}`).toContain('"testing"');
  });

  test('a closed pipe is no failure', async () => {
    const child = spawn(process.execPath, args);
    const err = text(child.stderr);
    child.stdin.end(fromHex('0801'.repeat(20_000)));
    child.stdout.once('data', () => child.stdout.destroy());
    expect([(await once(child, 'close'))[0], await err]).toEqual([0, '']);
  });
});

describe('with descriptors', () => {
  const set = join(folder, 'set.binpb');
  const typed = ['--descriptors', set, '--type', 'ext.Base'];
  // size: 7, level: HIGH, floor: LOW, and the extensions max_volume: -2 and seen: 1 s and 1 ns.
  const BASE = '0807 1006 2005 a00603 ba060408011001';
  beforeAll(() => buf(['build', join(__dirname, '../plugin/more'), '-o', set]));

  test('the table names the fields and the extensions', async () => {
    const { code, out } = await inspect(`${BASE} 7801`, ...typed);
    const rows = out.split('\n').slice(1, 9);
    expect(rows.map((row) => row.trim().split(/ +/).slice(4).join(' '))).toEqual([
      '1 size uint32 7',
      '2 level ext.Level HIGH',
      '4 floor ext.Level LOW',
      '100 [ext.max_volume] sint32 -2',
      '103 [ext.seen] Timestamp',
      '1 seconds int64 1',
      '2 nanos int32 1',
      '15 varint 1',
    ]);
    expect(code).toBe(0);
  });

  test('--json and --text print the message, with nothing rounded', async () => {
    expect(JSON.parse((await inspect(BASE, ...typed, '--json')).out)).toEqual({
      size: 7,
      level: 'HIGH',
      floor: 'LOW',
      '[ext.max_volume]': -2,
      '[ext.seen]': '1970-01-01T00:00:01.000000001Z',
    });
    expect((await inspect(`${BASE} 7801`, ...typed, '--text')).out).toBe(
      'size: 7\nlevel: HIGH\nfloor: LOW\n[ext.max_volume]: -2\n[ext.seen] {\n  seconds: 1\n  nanos: 1\n}\n15: 1\n',
    );
  });

  test('a damaged frame is reported, and the others are printed', async () => {
    expect(await inspect('022005 0108 022006', ...typed, '--text', '--prefix', 'base128')).toEqual({
      code: 1,
      out: 'floor: LOW\n\nfloor: HIGH\n',
      err: expect.stringMatching(/Frame 2 at offset 3.*Base\.size/),
    });
  });

  test.each([
    [['--json'], '--json needs --descriptors'],
    [['--type', 'ext.Base'], '--type needs --descriptors'],
    [['--descriptors', set], '--descriptors needs --type'],
    [[...typed, '--json', '--text'], 'got both'],
    [['--descriptors', set, '--type', 'Base'], 'no message "Base". Did you mean "ext.Base"?'],
    [['--descriptors', `${set}x`, '--type', 'A'], 'there is no such file'],
    [['--descriptors', __filename, '--type', 'A'], 'Cannot deserialize FileDescriptorSet'],
  ])('it refuses %j', async (flags, words) => {
    expect(await inspect(BASE, ...flags)).toEqual({
      code: 2,
      out: '',
      err: expect.stringContaining(words),
    });
  });
});
