import { execFileSync } from 'node:child_process';
import protobuf from 'protobufjs';
import { manyContracts } from './many-contracts.mjs';
import { median } from './measure.mjs';
import { compileContracts, writeScratch } from './workspace.mjs';

/** Milliseconds from import to one message written and read, with 200 contracts, in new processes. */
export function measureStartUp(rounds) {
  const { typescript, proto, values } = manyContracts(200);
  const [name, value] = values[0];
  const literal = (bigintAs) =>
    `{ ${Object.entries(value).map(([key, item]) => `${key}: ${typeof item === 'bigint' ? item + bigintAs : JSON.stringify(item)}`)} }`;
  const schema = `syntax = "proto3";\n${proto}`;
  const quote = JSON.stringify;
  const ours = (dialect) => `
    const { Serializer } = require('protocontract');
    const type = require(${quote(compileContracts(`start-up-${dialect}`, typescript, dialect))}).${name};
    Serializer.deserialize(type, Serializer.serialize(Object.assign(new type(), ${literal('n')})));`;
  const theirs = (root) => `
    const type = ${root}.lookupType('${name}');
    type.decode(type.encode(${literal('')}).finish());`;
  const descriptor = writeScratch('start-up.json', quote(protobuf.parse(schema).root));
  const programs = {
    protocontract: ours('legacy'),
    'protocontract, standard decorators': ours('standard'),
    'protobuf.js, from .proto': theirs(
      `require('protobufjs').loadSync(${quote(writeScratch('start-up.proto', schema))})`,
    ),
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
