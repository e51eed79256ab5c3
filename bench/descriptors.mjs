// Times opening a FileDescriptorSet, beside protobuf-es's createFileRegistry. A program opens a set
// once, so each figure is from a new process, whose code is still cold. Run `npm run build` first.
//
//   node bench/descriptors.mjs [ROUNDS]
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { print } from './print.mjs';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** Folders of Google's APIs, each with a message to read. */
const SETS = [
  ['google/pubsub/v1', 'google.pubsub.v1.Topic'],
  ['google/cloud/dialogflow/cx/v3', 'google.cloud.dialogflow.cx.v3.Agent'],
  ['google/cloud/aiplatform/v1', 'google.cloud.aiplatform.v1.Model'],
  ['google/cloud/compute/v1', 'google.cloud.compute.v1.Instance'],
];

/** Each opens a set, and gives ways to list its messages and to read and write one. */
const LIBRARIES = {
  async protocontract() {
    const { Serializer } = await import('protocontract');
    const { loadDescriptors } = await import('protocontract/schema');
    return (bytes) => {
      const set = loadDescriptors(bytes);
      const copy = (name, input) =>
        Serializer.serialize(Serializer.deserialize(set.type(name), input));
      return { copy, all: () => set.types };
    };
  },
  async 'protobuf-es'() {
    const { createFileRegistry, fromBinary, toBinary } = await import('@bufbuild/protobuf');
    const { FileDescriptorSetSchema } = await import('@bufbuild/protobuf/wkt');
    return (bytes) => {
      const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, bytes));
      const copy = (name, input) => {
        const schema = registry.getMessage(name);
        return toBinary(schema, fromBinary(schema, input));
      };
      return { copy, all: () => [...registry].filter(({ kind }) => kind === 'message') };
    };
  },
};

/** Milliseconds from the bytes until each step is done. */
async function measure(library, file, name) {
  const open = await LIBRARIES[library]();
  const bytes = readFileSync(file);
  // Field 1 is a string, or else unknown and kept.
  const input = Buffer.from('0a0161', 'hex');
  const start = performance.now();
  const { copy, all } = open(bytes);
  const opened = performance.now() - start;
  const output = copy(name, input);
  const first = performance.now() - start;
  const count = all().length;
  const every = performance.now() - start;
  if (!input.equals(output)) throw new Error(`${library} changed the message`);
  return { times: [opened, first, every], count };
}

function rowOf(title, file, name, rounds) {
  const run = (library) =>
    JSON.parse(execFileSync(process.execPath, [pathOf('descriptors.mjs'), library, file, name]));
  const pairs = Array.from({ length: rounds }, () => Object.keys(LIBRARIES).map(run));
  const [{ count }, peer] = pairs[0];
  if (count !== peer.count) throw new Error(`${title}: ${count} messages against ${peer.count}`);
  const median = (pick) => pairs.map(pick).sort((a, b) => a - b)[rounds >> 1];
  const cells = [0, 1, 2].map((step) => {
    const ours = median(([own]) => own.times[step]);
    const ratio = median(([own, other]) => other.times[step] / own.times[step]);
    return `${ours.toFixed(0)} ms, ${ratio.toFixed(2)}`;
  });
  return `|${title}|${Math.round(statSync(file).size / 1000)}|${count}|${cells.join('|')}|`;
}

async function main(rounds) {
  const folder = mkdtempSync(join(tmpdir(), 'protocontract-'));
  try {
    cpSync(pathOf('../node_modules/google-proto-files/google'), join(folder, 'google'), {
      recursive: true,
    });
    rmSync(join(folder, 'google/protobuf'), { recursive: true, force: true });
    const buf = pathOf('../node_modules/@bufbuild/buf/bin/buf');
    const rows = SETS.flatMap(([path, name]) =>
      [['--exclude-source-info'], []].map((flags) => {
        execFileSync(
          process.execPath,
          [buf, 'build', '--path', path, '-o', 'set.binpb', ...flags],
          { cwd: folder },
        );
        const title = flags.length > 0 ? path : `${path}, with comments`;
        return rowOf(title, join(folder, 'set.binpb'), name, rounds);
      }),
    );
    console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}`);
    console.log("Our time, and protobuf-es's divided by it. Each step includes those before it.\n");
    await print(
      ['|Set|kB|Messages|Open|First message|Every class|', '|-|-|-|-|-|-|', ...rows].join('\n'),
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const [first = 5, ...rest] = process.argv.slice(2);
if (rest.length > 0) console.log(JSON.stringify(await measure(first, ...rest)));
else await main(Number(first));
