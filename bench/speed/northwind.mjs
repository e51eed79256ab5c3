import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Serializer } from 'protocontract';
import { median, timeOf, warmUp } from './measure.mjs';
import { compileContracts, pathOf, textOf } from './workspace.mjs';

const require = createRequire(import.meta.url);

/** Milliseconds to write and to read nwind.proto.bin, here and in protobuf-net, in turns. */
export function measureNorthwind(path, rounds) {
  const project = pathOf('../northwind-dotnet');
  const flags = ['-c', 'Release', '-o', 'bin', '-v', 'quiet', '--disable-build-servers'];
  execFileSync('dotnet', ['build', ...flags], { cwd: project });

  const source = textOf('../../examples/northwind-contracts.ts');
  const { Database } = require(compileContracts('northwind', source, 'legacy'));
  const bytes = readFileSync(path);
  const database = Serializer.deserialize(Database, bytes);
  assert.deepEqual(Serializer.serialize(database), bytes);
  const encode = () => Serializer.serialize(database);
  const decode = () => Serializer.deserialize(Database, bytes);

  const runs = { protocontract: [], 'protobuf-net': [] };
  for (let round = 0; round < rounds; round++) {
    for (const task of [encode, decode]) warmUp(task, 300);
    runs.protocontract.push({ encode: timeOf(encode) * 1000, decode: timeOf(decode) * 1000 });
    runs['protobuf-net'].push(
      JSON.parse(execFileSync('dotnet', [join(project, 'bin/Northwind.dll'), path])),
    );
  }
  return Object.entries(runs).map(([label, times]) => ({
    label,
    encode: median(times.map((time) => time.encode)),
    decode: median(times.map((time) => time.decode)),
  }));
}
