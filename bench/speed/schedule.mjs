// Decides what runs when. Each column has a process to itself, so that no library pays for another's
// garbage or spoils its type feedback, and the processes take turns, so that they share the noise.
import { basename } from 'node:path';
import { randomSource } from './random.mjs';
import { onOtherBuild, writeScratch } from './workspace.mjs';

const MOST_TURNS = 8;

/** Forwards, backwards, and then shuffled. */
function inOrder(rows, order) {
  if (order < 2) return order === 0 ? rows : rows.toReversed();
  const random = randomSource(order);
  const left = [...rows];
  return rows.map(() => left.splice(random.integer(0, left.length - 1), 1)[0]);
}

const runs = ({ onlyRow, onlyOperation }, row, operation = onlyOperation) =>
  (onlyRow ?? row.name) === row.name && (onlyOperation ?? operation) === operation;

/**
 * Warms the runners up in turns, each until it has stopped getting faster. V8 compiles in the
 * background, and a new process takes a while to grow its heap.
 */
async function warmUp(runners, row, operation, { stretch }, fewestTurns) {
  const best = new Map(runners.map((runner) => [runner, Infinity]));
  for (let turn = 1; turn <= MOST_TURNS; turn++) {
    for (const [runner, before] of best) {
      const seconds = await runner.call('warmUp', row.name, operation, row.warmUp * stretch);
      best.set(runner, Math.min(seconds, before));
      if (turn >= fewestTurns && seconds > before * 0.9) best.delete(runner);
    }
  }
}

async function load(runners, row) {
  for (const { name, call } of runners)
    await call('load', row.name, row.messagesFor(name), row.isFramed);
}

async function keepAndCheck(runners, row) {
  for (const { name, call, isChecked = true } of runners)
    if (isChecked) row.check(name, await call('keep', row.name));
}

/** Times every runner once in each round, starting with another each time. */
async function interleave(runners, row, operation, { rounds, stretch }) {
  const times = Object.fromEntries(runners.map(({ name }) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (let step = 0; step < runners.length; step++) {
      const { name, call } = runners[(round + step) % runners.length];
      times[name].push(await call('time', row.name, operation, row.sample * stretch));
    }
  }
  return times;
}

async function runOrder(suite, rows, runners, settings, record) {
  // Decoding comes first: if a library's very first results stayed alive, as the value to encode
  // does, V8 would put every later one in the old heap.
  const prepare = { decode: load, encode: keepAndCheck };
  const meet = async (row, operation) => {
    await prepare[operation](
      runners.filter((runner) => runner.source && runs(runner, row)),
      row,
    );
    if (settings.check) return;
    // Even where only encoding is timed, decoding has to come first.
    const isTimed = settings.operations.includes(operation);
    if (isTimed ? suite.seesAllRowsFirst : operation === 'decode') {
      for (const { call } of runners.filter((runner) => runs(runner, row, operation))) {
        await call('warmUp', row.name, operation, row.warmUp * settings.stretch);
      }
    }
  };
  if (suite.seesAllRowsFirst) {
    for (const row of rows)
      for (const operation of Object.keys(prepare)) await meet(row, operation);
  }
  for (const row of rows) {
    for (const operation of Object.keys(prepare)) {
      if (!suite.seesAllRowsFirst) await meet(row, operation);
      if (!settings.operations.includes(operation)) continue;
      const able = runners.filter((runner) => runs(runner, row, operation));
      if (settings.check) continue;
      const isHeapNew = row === rows[0] && operation === 'decode';
      await warmUp(able, row, operation, settings, suite.seesAllRowsFirst ? 2 : isHeapNew ? 6 : 3);
      record(
        row,
        operation,
        await (settings.measure ?? interleave)(able, row, operation, settings),
      );
    }
    for (const { call } of runners) await call('unload', row.name);
  }
}

/** Gives the rows, where `encode` and `decode` list for each order the seconds of each column's rounds. */
export async function runSuite(suite, host, settings) {
  const wanted = (list = []) =>
    list.filter(
      (column) => settings.hasColumn(column.name) && suite.rows.some((row) => runs(column, row)),
    );
  const withModule = (column) => {
    const file = `${suite.name}/${column.name.replace(/\W/g, '-')}.column.mjs`;
    return { ...column, path: column.source && writeScratch(file, column.source()) };
  };
  const [ours, peers, yardsticks] = [suite.ours, suite.peers, suite.yardsticks].map((list) =>
    wanted(list).map(withModule),
  );
  // A precompiled module belongs to the build that wrote it.
  const portable = ours.filter(({ name }) => name !== 'precompiled');
  const earlier = portable.flatMap((column) =>
    settings.against.map((folder) => ({
      ...column,
      name: `${column.name} @${basename(folder)}`,
      path: onOtherBuild(column.path, folder),
    })),
  );
  ours.push(...earlier);
  const columns = [...ours, ...peers, ...yardsticks];
  const operations = settings.operations.filter((each) => each === (suite.onlyOperation ?? each));
  const results = new Map(suite.rows.map((row) => [row, { ...row, encode: [], decode: [] }]));
  const record = (row, operation, times) => results.get(row)[operation].push(times);
  for (let order = 0; order < (settings.orders ?? suite.orders); order++) {
    const rows = inOrder(suite.rows, order);
    console.error(`Order ${order + 1}: ${rows.map(({ name }) => name).join(', ')}`);
    const runners = [];
    try {
      for (const column of columns) {
        runners.push({ ...column, ...(await (column.start ?? host.start)(column.path)) });
      }
      await runOrder(suite, rows, runners, { ...settings, operations }, record);
    } finally {
      for (const { stop } of runners) await stop();
    }
  }
  const namesOf = (list) => list.map(({ name }) => name);
  return {
    rows: [...results.values()],
    columns: namesOf(columns),
    ours: namesOf(ours),
    peers: namesOf(peers),
    yardsticks,
    singledOut: suite.singledOut,
    operations,
  };
}
