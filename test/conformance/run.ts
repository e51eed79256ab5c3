// Runs Google's conformance suite on classes that the plugin generates, and on those that
// `loadDescriptors` makes, once for each back end. Its binary tests also run on a precompiled module.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/root';
import { BACK_ENDS } from '../support/back-ends';
import { buildTestees } from './build-testee';
import { runnerCommand } from './runner';

const SET_UPS = [
  { name: 'defaults', pluginOptions: [], loadOptions: {}, failures: 'need-messages.txt' },
  {
    name: 'messages',
    pluginOptions: ['well_known_types=messages'],
    loadOptions: { wellKnownTypes: 'messages' },
    failures: 'failures.txt',
  },
  {
    name: 'unions',
    pluginOptions: ['oneof=union', 'names=proto', 'well_known_types=messages'],
    loadOptions: { oneof: 'union', names: 'proto', wellKnownTypes: 'messages' },
    failures: 'failures.txt',
  },
];

/** Arguments name the set-ups to run. The default is all of them. */
const only = process.argv.slice(2);
if (!only.every((name) => SET_UPS.some((each) => each.name === name))) {
  throw new Error(`Expected some of ${SET_UPS.map(({ name }) => name).join(', ')}`);
}

const cache = join(ROOT, '.cache/conformance');
rmSync(cache, { recursive: true, force: true });
const [command, ...commandArgs] = runnerCommand();

function runSuite(title: string, testee: string, mode: string, failures: string): void {
  const folder = join(testee, '..');
  const tally = `${testee}.${mode}.tally`;
  const textFailures = mode === 'precompiled' ? 'failures.txt' : 'text-failures.txt';
  const args = [
    ...commandArgs,
    '--enforce_recommended',
    ...['--maximum_edition', 'UNSTABLE'],
    ...['--failure_list', join(__dirname, failures)],
    ...['--text_format_failure_list', join(__dirname, textFailures)],
    ...['--output_dir', folder],
    ...[process.execPath, testee, mode, tally],
  ];
  const run = spawnSync(command, args, { encoding: 'utf8', maxBuffer: Infinity });
  const report = `${run.error ?? ''}${run.stdout}${run.stderr}`;
  const total = (what: string) =>
    [...report.matchAll(new RegExp(`(\\d+) ${what}`, 'g'))].reduce((sum, [, n]) => sum + +n, 0);
  if (run.status !== 0) {
    console.error(`${report}\n${title}: failed`);
    process.exitCode = 1;
    return;
  }

  const [passed, failing, skipped] = ['successes', 'expected failures', 'skipped'].map(total);
  const answered = readFileSync(tally, 'utf8').split('\n').slice(0, -1);
  const [binary, json, text] = ['binary', 'JSON', 'text'].map(
    (format) => answered.filter((each) => each === format).length,
  );
  console.log(`${title}: ${passed} passed, ${failing} are known to fail`);
  console.log(
    `  ${binary} binary, ${json} JSON and ${text} text tests ran, ${skipped} were skipped`,
  );
  // The runner is content with a testee that skips everything.
  if (
    binary === 0 ||
    [json, text].some((count) => (count === 0) !== (mode === 'precompiled')) ||
    passed + failing !== answered.length
  ) {
    console.error(`${title}: the testee answered ${answered.length} tests, which does not match`);
    process.exitCode = 1;
  }
}

for (const { name, pluginOptions, loadOptions, failures } of SET_UPS) {
  if (only.length > 0 && !only.includes(name)) continue;
  const folder = join(cache, name);
  mkdirSync(folder, { recursive: true });
  const { generated, loaded } = buildTestees(folder, pluginOptions, loadOptions);
  const title = pluginOptions.join(' ') || 'default options';
  for (const backEnd of BACK_ENDS) {
    runSuite(`${title}, ${backEnd}`, generated, backEnd, failures);
    runSuite(`${title}, loaded, ${backEnd}`, loaded, backEnd, failures);
  }
  runSuite(`${title}, precompiled`, generated, 'precompiled', 'failures.txt');
}
