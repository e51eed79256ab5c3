// Runs Google's conformance suite on classes that the plugin generates, once for each back end.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/root';
import { BACK_ENDS } from '../support/back-ends';
import { buildTestee } from './build-testee';
import { runnerCommand } from './runner';

const folder = join(ROOT, '.cache/conformance');
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
const [command, ...commandArgs] = runnerCommand();
const testee = buildTestee(folder);

for (const backEnd of BACK_ENDS) {
  const tally = join(folder, `${backEnd}.tally`);
  const args = [
    ...commandArgs,
    '--enforce_recommended',
    ...['--maximum_edition', 'UNSTABLE'],
    ...['--failure_list', join(__dirname, 'failures.txt')],
    ...['--output_dir', folder],
    ...[process.execPath, testee, backEnd, tally],
  ];
  const run = spawnSync(command, args, { encoding: 'utf8', maxBuffer: Infinity });
  const report = `${run.error ?? ''}${run.stdout}${run.stderr}`;
  const total = (what: string) =>
    [...report.matchAll(new RegExp(`(\\d+) ${what}`, 'g'))].reduce((sum, [, n]) => sum + +n, 0);
  if (run.status !== 0) {
    console.error(`${report}\n${backEnd}: failed`);
    process.exitCode = 1;
    continue;
  }

  const [passed, failing, skipped] = ['successes', 'expected failures', 'skipped'].map(total);
  const answered = readFileSync(tally, 'utf8').split('\n').slice(0, -1);
  console.log(`${backEnd}: ${passed} binary tests passed, ${failing} are in failures.txt`);
  for (const type of new Set(answered)) {
    console.log(`  ${answered.filter((each) => each === type).length} of ${type}`);
  }
  console.log(`  ${skipped} JSON and text format tests skipped`);
  // The runner is content with a testee that skips everything.
  if (passed === 0 || passed + failing !== answered.length) {
    console.error(`${backEnd}: the testee answered ${answered.length} tests, which does not match`);
    process.exitCode = 1;
  }
}
