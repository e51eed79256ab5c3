// What needs no .NET. The rest is in test/interop/import.interop.ts.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { findInput, newestOf } from '../../src/cli/import/dotnet/project';
import { apply, changesFor, SIGNATURE } from '../../src/cli/import/output';
import { nameAll } from '../../src/cli/import/translate/naming';
import { differences, misreadings, overwrites } from '../../src/cli/import/verify/differences';
import { runCommand } from '../support/run-command';

let folder: string;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'protocontract-'))));
afterEach(() => rmSync(folder, { recursive: true }));

async function cli(...args: string[]) {
  const [stdout, stderr] = [new PassThrough(), new PassThrough()];
  const code = await runCommand(args, { stdin: Readable.from([]), stdout, stderr });
  return { code, out: `${stdout.read() ?? ''}`, err: `${stderr.read() ?? ''}` };
}

describe('import refuses', () => {
  test.each([
    ['--out x', 'expected one project, got none'],
    ['a b --out x', 'expected one project, got 2'],
    ['a', 'expected --out'],
    ['a --out x --int64 long', 'expected --int64 to be one of bigint, number, string, got "long"'],
    ['a --out x --bigint-literals no', 'expected --bigint-literals to be one of true, false'],
    ['a --out x --verfy', "Unknown option '--verfy'"],
    ['Missing.csproj --out x', 'cannot read Missing.csproj: there is no such file'],
  ])('%s', async (args, message) => {
    const outcome = await cli('import', ...args.split(' '));
    expect(outcome).toEqual({ code: 2, out: '', err: expect.stringContaining(message) });
  });

  test('a folder of two projects, and a file of another kind', async () => {
    for (const name of ['A.csproj', 'B.csproj', 'A.cs']) writeFileSync(join(folder, name), '');
    expect((await cli('import', folder, '--out', 'x')).err).toContain('found A.csproj, B.csproj');
    const { err } = await cli('import', join(folder, 'A.cs'), '--out', 'x');
    expect(err).toContain('expected a project file, a solution or a .dll');
  });

  test('to go on without dotnet', async () => {
    writeFileSync(join(folder, 'A.csproj'), '');
    const path = jest.replaceProperty(process, 'env', { PATH: folder });
    const outcome = await cli('import', folder, '--out', join(folder, 'out'));
    path.restore();
    expect(outcome.code).toBe(2);
    expect(outcome.err).toContain('cannot run dotnet: it is not on the PATH. Install the .NET SDK');
    expect(readdirSync(folder)).toEqual(['A.csproj']);
  });
});

test('a folder stands for its one project, or else for its one solution', () => {
  const add = (name: string) => writeFileSync(join(folder, name), '');
  add('All.slnx');
  expect(findInput(folder)).toBe(join(folder, 'All.slnx'));
  add('A.csproj');
  expect(findInput(folder)).toBe(join(folder, 'A.csproj'));
  add('B.csproj');
  expect(findInput(folder)).toBe(join(folder, 'All.slnx'));
});

test('of several frameworks, the newest that loads is built', () => {
  expect(newestOf(['net48', 'net8.0', 'net10.0', 'netstandard2.1'])).toBe('net10.0');
  expect(newestOf(['net462', 'net9.0-windows', 'netstandard2.0', ''])).toBe('netstandard2.0');
});

describe('the output folder', () => {
  const file = (name: string, ...imports: string[]) => ({
    name,
    content: `// ${SIGNATURE}\n${imports.map((path) => `export { A } from './${path}.js';\n`).join('')}`,
  });
  const write = (...files: ReturnType<typeof file>[]) => apply(folder, changesFor(folder, files));

  test('loses the files of the previous run, and no others', () => {
    write(file('index.ts', 'a'), file('a.ts', 'a.shared'), file('a.shared.ts'));
    writeFileSync(join(folder, 'mine.ts'), 'export {};');
    writeFileSync(join(folder, 'a-copy.ts'), file('a.ts').content);
    write(file('index.ts', 'b'), file('b.ts'));
    expect(readdirSync(folder).sort()).toEqual(['a-copy.ts', 'b.ts', 'index.ts', 'mine.ts']);
  });

  test('loses the files of another syntax, but not what a compiler wrote beside them', () => {
    const js = [file('index.js', 'a'), file('a.js'), file('index.d.ts', 'a'), file('a.d.ts')];
    write(file('index.ts', 'a'), file('a.ts'));
    write(...js);
    expect(readdirSync(folder).sort()).toEqual(['a.d.ts', 'a.js', 'index.d.ts', 'index.js']);
    write(file('index.ts'));
    expect(readdirSync(folder)).toEqual(['index.ts']);
    writeFileSync(join(folder, 'index.js'), file('index.js').content);
    expect(changesFor(folder, [file('index.ts')])).toEqual({ written: [], removed: [] });
  });

  test("a user's file is not overwritten, and then nothing is written", () => {
    writeFileSync(join(folder, 'index.ts'), 'mine');
    expect(() => write(file('a.ts'), file('index.ts'))).toThrow('not written by this command');
    expect(readdirSync(folder)).toEqual(['index.ts']);
    expect(readFileSync(join(folder, 'index.ts'), 'utf8')).toBe('mine');
  });

  test('nor is anything when a folder is in the way', () => {
    mkdirSync(join(folder, 'index.ts'));
    expect(() => write(file('a.ts'), file('index.ts'))).toThrow('cannot read');
    expect(readdirSync(folder)).toEqual(['index.ts']);
  });

  test('is current with the line ends of Windows', () => {
    const index = file('index.ts');
    writeFileSync(join(folder, index.name), index.content.replaceAll('\n', '\r\n'));
    expect(changesFor(folder, [index])).toEqual({ written: [], removed: [] });
  });
});

test('types keep their names unless they collide', () => {
  const type = (namespace: string, path: string) => ({
    id: `${namespace}:${path}`,
    name: { namespace, path: path.split('.'), arguments: [] },
  });
  const types = [
    type('Shop', 'Line'),
    type('Shop', 'Order.Line'),
    type('Shop', 'Order.State'),
    type('Shop', 'Orders'),
    type('Shop.HTTPBilling', 'Line'),
    type('Index', 'Date'),
    type('', 'Free'),
  ];
  const named = nameAll(types, [type('Shop', 'IOrders'), type('Shop', 'IStock')]);
  const spelled = [...named].map(([id, each]) => [id, Object.values(each).join(' ')]);
  expect(Object.fromEntries(spelled)).toEqual({
    'Shop:Line': 'shop Line ShopLine',
    'Shop:Order.Line': 'shop OrderLine OrderLine',
    'Shop:Order.State': 'shop State State',
    'Shop:Orders': 'shop Orders Orders',
    'Shop:IOrders': 'shop OrdersService OrdersService',
    'Shop:IStock': 'shop Stock Stock',
    'Shop.HTTPBilling:Line': 'shop-httpbilling Line ShopHTTPBillingLine',
    'Index:Date': 'index-contracts Date_ Date_',
    ':Free': 'contracts Free Free',
  });
});

describe('--verify', () => {
  const pathsOf = (...args: Parameters<typeof differences>) =>
    differences(...args).map(({ path }) => path);

  test('tells a null from a zero, a subtype from its base, and a short list from a long one', () => {
    const written = { A: '0', B: { $type: 'Dog' }, C: ['1', '2'], D: [{ E: '-0' }], F: 'NaN' };
    const found = { A: null, B: { $type: 'Pet' }, C: ['1'], D: [{ E: 0 }], F: NaN };
    expect(pathsOf(found, [written, written])).toEqual(['.A', '.B', '.C', '.D[0].E']);
  });

  test('takes the value written, or what protobuf-net makes of it, and no third', () => {
    const right = [
      { A: '0', B: '0', C: '0' },
      { A: '5', B: '5', C: '5' },
    ];
    expect(pathsOf({ A: '0', B: '5', C: '7' }, right)).toEqual(['.C']);
  });

  test('ignores the order of a set, and of nothing else', () => {
    expect(pathsOf({ $set: ['1', '2'] }, [{ $set: ['2', '1'] }])).toEqual([]);
    expect(pathsOf({ $set: ['1', '1'] }, [{ $set: ['2', '1'] }])).toEqual(['[0]']);
    expect(pathsOf(['1', '2'], [['2', '1']])).toEqual(['[0]', '[1]']);
  });

  test('wants C# to read all that TypeScript has set, at any depth and in any order', () => {
    const sent = { A: '0', B: null, C: { D: [{ E: 0 }, { E: 1 }] }, F: ['1', '2'], G: ['1'] };
    const read = { A: '3', B: '5', C: { D: [{ E: '3' }, { E: '1' }] }, F: ['2', '1'], G: [] };
    expect(misreadings(read, sent).map(({ path }) => path)).toEqual(['.A', '.C.D[0].E', '.G']);
  });

  test('wants a new instance to leave unset what it cannot start as C# does', () => {
    const ours = { A: '0', B: null, C: { D: 0, E: 1.5 }, F: [], G: '' };
    const theirs = { A: '50', B: '50', C: { D: '8', E: '1.5' }, F: ['1'], G: null };
    expect(overwrites(ours, theirs).map(({ path }) => path)).toEqual(['.A', '.C.D']);
  });

  test('ignores a member that C# reads differently each time', () => {
    expect(pathsOf({ A: 'z' }, [{ A: null }, { A: 'x' }, { A: 'y' }])).toEqual([]);
    expect(pathsOf({ A: 'z' }, [{ A: null }, { A: 'x' }, { A: 'x' }])).toEqual(['.A']);
  });
});
