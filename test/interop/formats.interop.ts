import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ProtoError, Serializer } from 'protocontract';
import { Workspace } from '../plugin/workspace';
import { fromHex } from '../support/bytes';
import { ROOT } from '../support/root';
import { buildProject } from './dotnet';
import { CASES, portOf, PROGRAM, type Case } from './formats';
import { toHex } from './notation';

let workspace: Workspace;
let assembly: string;
/** Only the cases that protobuf-net takes. */
let cases: (Case & { hex: string })[];

const titleOf = ({ type, level, place, format }: Case) => `${type} ${level} ${place} ${format}`;

beforeAll(() => {
  workspace = new Workspace();
  const project = join(workspace.folder, 'formats');
  mkdirSync(project);
  cpSync(join(__dirname, 'Directory.Build.props'), join(project, 'Directory.Build.props'));
  cpSync(join(__dirname, 'kinds/Kinds.csproj'), join(project, 'Formats.csproj'));
  writeFileSync(join(project, 'Program.cs'), PROGRAM);
  assembly = buildProject(project);
  const written = JSON.parse(execFileSync('dotnet', [assembly], { encoding: 'utf8' }));
  cases = CASES.map((each) => ({ ...each, hex: written[each.name] })).filter(({ hex }) => hex);
});

afterAll(() => workspace?.remove());

function bytesOf(each: Case, format?: string) {
  try {
    return toHex(Serializer.serialize(portOf(each, format)));
  } catch (error) {
    if (error instanceof ProtoError) return 'refused';
    throw error;
  }
}

/** The format that docs/porting-from-csharp.md says to give it. */
function portedFormat({ type, level, place, format }: Case) {
  if (/^(char|AsInt|AsZigZag)$/.test(type)) return 'Default';
  const isIgnored = /^(s?byte|u?(short|int|long))$/.test(type)
    ? format === 'WellKnown'
    : `${type} ${level} ${place} ${format}` === 'Guid 300 key FixedSize';
  return isIgnored ? 'Default' : format;
}

test('protobuf-net takes each type in each place, in some format', () => {
  const placesIn = (all: Case[]) => new Set(all.map((each) => titleOf({ ...each, format: '' })));
  expect(placesIn(cases)).toEqual(placesIn(CASES));
});

test("a port by hand that follows the manual has protobuf-net's bytes", () => {
  const wrong = cases.filter((each) => bytesOf(each, portedFormat(each)) !== each.hex);
  expect(wrong.map(titleOf)).toEqual([]);
});

test('one that keeps those formats has the bytes that it has always had', () => {
  const bytesFor = (title: string) => bytesOf(cases.find((each) => titleOf(each) === title)!);
  expect(bytesFor('char 200 member FixedSize')).toBe(toHex(fromHex('0d 61000000')));
  expect(bytesFor('AsInt 200 member ZigZag')).toBe(toHex(fromHex('08 05')));
  expect(bytesFor('int 200 member WellKnown')).toBe('refused');
});

test("imported classes read protobuf-net's bytes, and write the same", () => {
  const out = join(workspace.folder, 'imported');
  const args = ['import', assembly, '--out', out, '--configure', 'Setup.Configure'];
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', 'tsx', 'src/cli/main.ts', ...args, '--syntax', 'erasable'],
    {
      cwd: ROOT,
      env: { ...process.env, PROTOCONTRACT_CACHE: join(ROOT, '.cache/importer') },
      encoding: 'utf8',
    },
  );
  expect(stdout + stderr).toContain('Imported ');
  const [classes] = workspace.bundle(out, ['index']);
  const outcomes = cases.map((each) => {
    try {
      const read = Serializer.deserialize<{ value }>(classes[each.name], fromHex(each.hex));
      return [titleOf(each), toHex(Serializer.serialize(read)), read.value];
    } catch (error) {
      return [titleOf(each), `${error}`];
    }
  });
  expect(outcomes).toEqual(
    cases.map((each) => [titleOf(each), each.hex, portOf(each, 'Default').value]),
  );
});
