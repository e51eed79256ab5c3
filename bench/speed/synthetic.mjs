// Generated values, each of one kind, through classes written by hand.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { RuntimeTypeModel } from 'protocontract';
import { casesOf, FIFTY } from './cases.mjs';
import * as column from './columns.mjs';
import { json } from './libraries/json.mjs';
import { protocontract } from './libraries/protocontract.mjs';
import { compileContracts, textOf, writeScratch } from './workspace.mjs';

const require = createRequire(import.meta.url);

const classesOf = (compiler, name = compiler, change = (source) => source) => [
  compileContracts(`synthetic/${name}`, change(textOf('contracts.ts')), compiler),
  compileContracts(`synthetic/${name}-fifty`, change(FIFTY.typescript), compiler),
];

const withPureConstructors = (source) =>
  source.replace(
    /@ProtoContract\((?:\{(.*)\})?\)/g,
    '@ProtoContract({ pureConstructor: true,$1 })',
  );

/** The same data as JSON can hold it: 64-bit integers as numbers, maps as objects. */
function asJson(value) {
  const replacer = (_, item) => {
    if (typeof item === 'bigint') return Number(item);
    if (item instanceof Map) return Object.fromEntries(item);
    const isSubtype = item?.constructor && Object.getPrototypeOf(item.constructor).name;
    return isSubtype ? { kind: item.constructor.name, ...item } : item;
  };
  return JSON.parse(JSON.stringify(value, replacer));
}

function rowOf({ group, name, isFramed, messages }, classes) {
  const judge = protocontract(RuntimeTypeModel.create({ compile: 'composed' }), classes);
  const instances = messages.map(([type, value]) => [
    type,
    Object.assign(new classes[type](), value),
  ]);
  // A row of frames is one message, whose value is the list.
  const pairs = isFramed ? [[instances[0][0], instances.map(([, value]) => value)]] : instances;
  const expected = isFramed
    ? [messages.map(([, value]) => asJson(value))]
    : messages.map(([, value]) => asJson(value));
  const [encode, decode] = isFramed ? ['encodeFrames', 'decodeFrames'] : ['encode', 'decode'];
  const asProtobuf = pairs.map(([type, value]) => ({
    type,
    bytes: new Uint8Array(judge(type)[encode](value)),
  }));
  const asText = expected.map((value) => ({ bytes: json()[encode](value) }));
  const messagesFor = (library) => (library === 'JSON' ? asText : asProtobuf);
  return {
    group,
    name,
    isFramed,
    size: asProtobuf.reduce((sum, { bytes }) => sum + bytes.length, 0),
    sample: 12,
    // V8 needs about a second to optimize the functions of fifty contracts, in any library.
    warmUp: group === 8 ? 400 : 100,
    messagesFor,
    check(library, written) {
      messagesFor(library).forEach(({ type, bytes }, at) => {
        const codec = library === 'JSON' ? json() : judge(type);
        const read = asJson(codec[decode](Buffer.from(written[at])));
        assert.deepEqual(read, expected[at], `${library} changes the value of ${name}`);
        assert.equal(written[at].length, bytes.length, `${library}: ${name}`);
      });
    },
  };
}

export function syntheticCases({ isWanted }) {
  const schema = writeScratch(
    'synthetic/schemas/schema.proto',
    textOf('schema.proto') + FIFTY.proto,
  );
  const classes = Object.assign({}, ...classesOf('legacy').map((path) => require(path)));
  const ours = {
    tsx: () => column.withDefaultModel(classesOf('esbuild')),
    'tsx, pure': () => column.withDefaultModel(classesOf('esbuild', 'pure', withPureConstructors)),
    'tsc standard': () => column.withDefaultModel(classesOf('standard')),
    'tsc legacy': () => column.withDefaultModel(classesOf('legacy')),
    composed: () => column.withModel(classesOf('legacy'), { compile: 'composed' }),
  };
  const peers = column.peerColumns('synthetic', [schema]);
  return {
    name: 'synthetic',
    title: 'Classes written by hand',
    rows: casesOf(classes)
      .filter(({ name }) => isWanted(name))
      .map((each) => rowOf(each, classes)),
    orders: 2,
    seesAllRowsFirst: true,
    ours: column.listed(ours),
    peers: column.listed(peers),
    yardsticks: [{ name: 'JSON', source: column.json, title: 'Times as fast as JSON' }],
  };
}
