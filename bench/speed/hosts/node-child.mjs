import { Session } from 'node:inspector/promises';
import { pathToFileURL } from 'node:url';
import Benchmark from 'benchmark';
import { createRunner } from '../runner.mjs';

/** One sample, of as many calls as fill the time. The rounds supply the repetition. */
function sample(task, milliseconds, estimate) {
  const initCount = Math.ceil(milliseconds / 1000 / estimate);
  const options = { initCount, minSamples: 1, minTime: 1e-6, maxTime: -Infinity };
  const benchmark = new Benchmark(() => task(), options).run();
  if (benchmark.error) throw benchmark.error;
  return benchmark.stats.mean;
}

const runner = createRunner((await import(pathToFileURL(process.argv[2]))).default, sample);

/** What --cpu-prof records, without the loading and the warming up. */
runner.profile = async (...args) => {
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.setSamplingInterval', { interval: 200 });
  await session.post('Profiler.start');
  runner.warmUp(...args);
  return (await session.post('Profiler.stop')).profile;
};

process.on('message', async ([method, args]) => process.send([await runner[method](...args)]));
process.send([]);
