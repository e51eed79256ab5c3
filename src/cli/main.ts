#!/usr/bin/env node
import { dispatch } from './dispatch.js';

const COMMANDS = {
  inspect: () => import('./inspect/run.js'),
  import: () => import('./import/run.js'),
  compile: () => import('./compile/run.js'),
  check: () => import('./check/run.js'),
};

// A reader that has seen enough, such as `head`, closes the pipe. That is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  process.stderr.write(`protocontract: cannot write the output: ${error.message}\n`);
  process.exit(2);
});

void dispatch(COMMANDS, process.argv.slice(2), process).then((code) => {
  process.exitCode = code;
});
