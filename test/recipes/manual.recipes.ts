// Runs the manual's recipes on the libraries that they are for. Each program in checks/ imports
// the samples by the names in their fences, and fails if they do not do what the manual says.
import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildSamples, node, typeErrorsIn, writeNamedFiles } from '../docs/build';
import { samples } from '../docs/samples';
import { ROOT } from '../support/root';
import { installCommands, installLibraries, PROJECT } from './install';
import { startBroker, startRedis, startRegistry, type Running } from './servers';

const folder = join(PROJECT, 'samples');
const checks = readdirSync(join(__dirname, 'checks'));
const running: Running[] = [];

const check = (name: string, variables = {}) =>
  node(join(folder, 'out', `${name}.js`), [], variables);

async function addressOf(starting: Promise<Running>) {
  running.push(await starting);
  return running.at(-1)!.address;
}

beforeAll(async () => {
  installCommands('redis-server', 'kcat');
  installLibraries();
  rmSync(folder, { recursive: true, force: true });
  cpSync(join(__dirname, 'checks'), folder, { recursive: true });
  cpSync(join(ROOT, 'test/support/confluent-headers.ts'), join(folder, 'confluent-headers.ts'));
  writeNamedFiles(folder, samples);
  const options = { jsx: 'react-jsx', lib: ['es2022', 'esnext.decorators', 'dom'] };
  await buildSamples(folder, checks, ['*.ts', '*.tsx'], options);
});
afterEach(() => running.splice(0).forEach((server) => server.stop()));

test('every recipe has a check', () => {
  const source = checks.map((name) => readFileSync(join(folder, name), 'utf8')).join();
  const recipes = samples.flatMap(({ kind }) => /^recipe=(.*)\./.exec(kind)?.[1] ?? []);
  expect(recipes.filter((name) => !source.includes(`'./${name}.js'`))).toEqual([]);
});

test('they compile strictly, with either kind of decorator', async () => {
  expect(await typeErrorsIn(folder)).toBe('');
});

test('React renders each copy', () => check('react'));

test('Immer and Redux Toolkit keep the class and the unknown fields', () => check('redux'));

test("Temporal's types keep every nanosecond", () => check('temporal'));

test('an immutable value is checked and frozen, at any depth', () => check('frozen'));

test('node-redis and ioredis store bytes', async () => {
  await check('redis', { REDIS_URL: await addressOf(startRedis(folder)) });
});

test("Confluent's serializer writes our bytes, and its deserializer follows our indexes", async () => {
  await check('confluent', { REGISTRY_URL: await addressOf(startRegistry(folder)) });
});

test('@kafkajs/confluent-schema-registry exchanges messages with no indexes', async () => {
  await check('kafkajs-registry', { REGISTRY_URL: await addressOf(startRegistry(folder)) });
});

test('a consumer reads every form of the id, and gets past a bad message and a tombstone', async () => {
  const printed = await check('kafka', {
    REGISTRY_URL: await addressOf(startRegistry(folder)),
    BROKER: await addressOf(startBroker()),
    KAFKAJS_NO_PARTITIONER_WARNING: '1',
  });
  expect(printed).toContain('Consumed all');
});
