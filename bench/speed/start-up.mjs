import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { transformSync } from 'esbuild';
import protobuf from 'protobufjs';
import { manyContracts } from './many-contracts.mjs';
import { median } from './measure.mjs';
import { compileContracts, precompile, staticCode, writeScratch } from './workspace.mjs';

/** Milliseconds from import to one message written and read, with 200 contracts, in new processes. */
export function measureStartUp(rounds) {
  const { typescript, proto, values } = manyContracts(200);
  const [name, value] = values[0];
  const literal = (bigintAs) =>
    `{ ${Object.entries(value).map(([key, item]) => `${key}: ${typeof item === 'bigint' ? item + bigintAs : JSON.stringify(item)}`)} }`;
  const schema = `syntax = "proto3";\n${proto}`;
  const schemaPath = writeScratch('start-up.proto', schema);
  const quote = JSON.stringify;
  const classesOf = (compiler) => compileContracts(`start-up-${compiler}`, typescript, compiler);
  const ours = (compiler, model = "require('protocontract').Serializer") => `
    const model = ${model};
    const type = require(${quote(classesOf(compiler))}).${name};
    model.deserialize(type, model.serialize(Object.assign(new type(), ${literal('n')})));`;
  // As CommonJS, like all the others, so that Node's module loader is not what is compared.
  const precompiled = (compiler) => {
    const source = readFileSync(
      precompile(`start-up-${compiler}-model.mjs`, [classesOf(compiler)]),
      'utf8',
    );
    const path = writeScratch(
      `start-up-${compiler}-model.cjs`,
      transformSync(source, { format: 'cjs' }).code,
    );
    return ours(compiler, `require(${quote(path)}).model`);
  };
  const theirs = (root, lookUp = `.lookupType('${name}')`) => `
    const type = ${root}${lookUp};
    type.decode(type.encode(${literal('')}).finish());`;
  const descriptor = writeScratch('start-up.json', quote(protobuf.parse(schema).root));
  const programs = {
    'protocontract, tsc legacy': ours('legacy'),
    'protocontract, tsc standard': ours('standard'),
    'protocontract, esbuild standard': ours('esbuild'),
    'precompiled, tsc legacy': precompiled('legacy'),
    'precompiled, esbuild standard': precompiled('esbuild'),
    'protobuf.js, static code': theirs(
      `require(${quote(staticCode('start-up-static.cjs', schemaPath, 'commonjs'))})`,
      `.${name}`,
    ),
    'protobuf.js, from .proto': theirs(`require('protobufjs').loadSync(${quote(schemaPath)})`),
    'protobuf.js light, from JSON': theirs(
      `require('protobufjs/light').Root.fromJSON(require(${quote(descriptor)}))`,
    ),
  };
  const runs = Object.entries(programs).map(([label, program], index) => {
    const source = `const start = performance.now();${program}\nconsole.log(performance.now() - start);`;
    return { label, path: writeScratch(`start-up-${index}.cjs`, source), times: [] };
  });
  for (let round = 0; round < rounds; round++) {
    for (const { path, times } of runs) times.push(Number(execFileSync(process.execPath, [path])));
  }
  return runs.map(({ label, times }) => ({ label, milliseconds: median(times) }));
}
