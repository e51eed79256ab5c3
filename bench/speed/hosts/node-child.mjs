import { Session } from 'node:inspector/promises';
import { pathToFileURL } from 'node:url';
import { createRunner } from '../runner.mjs';

const runner = createRunner((await import(pathToFileURL(process.argv[2]))).default);

/** What --cpu-prof records, without the loading and the warming up. */
runner.profile = async (...args) => {
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.setSamplingInterval', { interval: 200 });
  await session.post('Profiler.start');
  runner.time(...args);
  return (await session.post('Profiler.stop')).profile;
};

process.on('message', async ([method, args]) => process.send([await runner[method](...args)]));
process.send([]);
