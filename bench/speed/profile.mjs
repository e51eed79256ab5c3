import { table } from './report.mjs';
import { writeScratch } from './workspace.mjs';

function busiestFunctions({ nodes }) {
  const hits = new Map();
  for (const { callFrame, hitCount = 0 } of nodes) {
    const { functionName, url, lineNumber } = callFrame;
    const place = `${functionName || '(anonymous)'} ${url.split('/').at(-1)}:${lineNumber + 1}`;
    hits.set(place, (hits.get(place) ?? 0) + hitCount);
  }
  const total = [...hits.values()].reduce((sum, count) => sum + count);
  return [...hits]
    .sort(([, a], [, b]) => b - a)
    .slice(0, 15)
    .map(([place, count]) => [`${((count / total) * 100).toFixed(1)}%`.padStart(5), place]);
}

/** Stands in for the timing of a row: writes a CPU profile of each column, and prints its top. */
export async function profile(runners, row, operation, { stretch }) {
  for (const { name, call } of runners) {
    const recorded = await call('profile', row.name, operation, 1500 * stretch);
    const file = `${row.name}-${operation}-${name}`.replace(/\W/g, '-');
    const path = writeScratch(`profiles/${file}.cpuprofile`, JSON.stringify(recorded));
    console.log(`\n${path}\n${table(['Self', 'Function'], busiestFunctions(recorded))}`);
  }
}
