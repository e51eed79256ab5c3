import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { transformSync } from 'esbuild';
import protobuf from 'protobufjs';
import { manyContracts } from './many-contracts.mjs';
import { median } from './measure.mjs';
import { compileContracts, precompile, staticCode, writeScratch } from './workspace.mjs';

/** By heading: how many contracts there are, and for how many a message is written and read. */
export const START_UPS = {
  '3 contracts, 1 used': [3, 1],
  '200 contracts, 1 used': [200, 1],
  '200 contracts, all used': [200, 200],
};

/** Milliseconds from the first import to the last message, in new processes. */
export function measureStartUp(rounds) {
  const results = new Map();
  for (const [heading, [count, used]] of Object.entries(START_UPS)) {
    for (const { label, milliseconds } of measure(rounds, count, used)) {
      results.set(label, { ...results.get(label), label, [heading]: milliseconds });
    }
  }
  return [...results.values()];
}

function measure(rounds, count, used) {
  const { typescript, proto, values } = manyContracts(count, 200);
  const each = (statement) => values.slice(0, used).map(statement).join('\n');
  const literal = (value, bigintAs) =>
    `{ ${Object.entries(value).map(([key, item]) => `${key}: ${typeof item === 'bigint' ? item + bigintAs : JSON.stringify(item)}`)} }`;
  const schema = `syntax = "proto3";\n${proto}`;
  const schemaPath = writeScratch(`start-up-${count}.proto`, schema);
  const quote = JSON.stringify;
  const classesOf = (compiler) =>
    compileContracts(`start-up-${count}-${compiler}`, typescript, compiler);
  const ours = (compiler, model = "require('protocontract').Serializer") => `
    const model = ${model};
    const classes = require(${quote(classesOf(compiler))});
    const copy = (type, value) => model.deserialize(type, model.serialize(Object.assign(new type(), value)));
    ${each(([name, value]) => `copy(classes.${name}, ${literal(value, 'n')});`)}`;
  // As CommonJS, like all the others, so that Node's module loader is not what is compared.
  const precompiled = (compiler) => {
    const source = readFileSync(
      precompile(`start-up-${count}-${compiler}-model.mjs`, [classesOf(compiler)]),
      'utf8',
    );
    const path = writeScratch(
      `start-up-${count}-${compiler}-model.cjs`,
      transformSync(source, { format: 'cjs' }).code,
    );
    return ours(compiler, `require(${quote(path)}).model`);
  };
  const theirs = (root, lookUp = (name) => `lookupType('${name}')`) => `
    const root = ${root};
    const copy = (type, value) => type.decode(type.encode(value).finish());
    ${each(([name, value]) => `copy(root.${lookUp(name)}, ${literal(value, '')});`)}`;
  const descriptor = writeScratch('start-up.json', quote(protobuf.parse(schema).root));
  const programs = {
    'protocontract, tsc legacy': ours('legacy'),
    'protocontract, tsc standard': ours('standard'),
    'protocontract, esbuild standard': ours('esbuild'),
    'precompiled, tsc legacy': precompiled('legacy'),
    'precompiled, esbuild standard': precompiled('esbuild'),
    'protobuf.js, static code': theirs(
      `require(${quote(staticCode(`start-up-${count}-static.cjs`, schemaPath, 'commonjs'))})`,
      (name) => name,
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
