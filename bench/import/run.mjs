// Times `protocontract import` on a project of a thousand contracts. Run `npm run build` first.
// With a folder as its argument it keeps the project there, and builds it only once.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const CONTRACTS = 1000;
const PER_NAMESPACE = 50;
const RUNS = 3;
const TYPES = 'int string? long? DateTime decimal Guid List<string> Dictionary<int,double>';

const PROJECT = `<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <Nullable>annotations</Nullable>
    <RunAnalyzers>false</RunAnalyzers>
  </PropertyGroup>
  <ItemGroup><PackageReference Include="protobuf-net" Version="3.4.40" /></ItemGroup>
</Project>`;

const namespaceOf = (index) => `Area${Math.floor(index / PER_NAMESPACE)}`;
const nameOf = (index) => `${namespaceOf(index)}.Contract${index}`;

/** Ten members, of which two hold other contracts. */
function contract(index) {
  const held = [`${nameOf(Math.floor(index / 2))}?`, `List<${nameOf((index + 1) % CONTRACTS)}>`];
  const members = [...TYPES.split(' '), ...held].map(
    (type, at) => `[ProtoMember(${at + 1})] public ${type} Member${at} { get; set; }`,
  );
  const body = members.join('\n');
  return `namespace ${namespaceOf(index)} { [ProtoContract] public class Contract${index} { ${body} } }`;
}

const kept = process.argv[2];
const folder = kept ? resolve(kept) : mkdtempSync(join(tmpdir(), 'protocontract-'));
const assembly = join(folder, 'bin/Large.dll');
const main = fileURLToPath(new URL('../../dist/cjs/cli/main.js', import.meta.url));

function seconds(...flags) {
  rmSync(join(folder, 'out'), { recursive: true, force: true });
  const start = performance.now();
  const args = [main, 'import', assembly, '--out', join(folder, 'out'), ...flags];
  const printed = execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe' });
  if (!printed.includes('Imported 1,000 classes')) throw new Error(printed);
  return (performance.now() - start) / 1000;
}

try {
  if (!existsSync(assembly)) {
    mkdirSync(folder, { recursive: true });
    const contracts = Array.from({ length: CONTRACTS }, (_, index) => contract(index));
    writeFileSync(join(folder, 'Large.csproj'), PROJECT);
    writeFileSync(join(folder, 'Contracts.cs'), ['using ProtoBuf;', ...contracts].join('\n'));
    execFileSync('dotnet', ['build', '-o', 'bin', '--disable-build-servers'], { cwd: folder });
  }
  // The first run builds the command's own C# program, if the cache lacks it.
  seconds();
  const times = Array.from({ length: RUNS }, () => seconds()).sort((a, b) => a - b);
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}`);
  console.log(`import: ${times[RUNS >> 1].toFixed(1)} s, the median of ${RUNS} runs`);
  console.log(`import --verify: ${seconds('--verify').toFixed(1)} s`);
} finally {
  if (!kept) rmSync(folder, { recursive: true, force: true });
}
