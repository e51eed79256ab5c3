// Decides what runs when. Each column has a process to itself, so that no library pays for another's
// garbage or spoils its type feedback, and the processes take turns, so that they share the noise.
import { randomSource } from './random.mjs';
import { writeScratch } from './workspace.mjs';

/** Forwards, backwards, and then shuffled. */
function inOrder(rows, order) {
  if (order < 2) return order === 0 ? rows : rows.toReversed();
  const random = randomSource(order);
  const left = [...rows];
  return rows.map(() => left.splice(random.integer(0, left.length - 1), 1)[0]);
}

const runs = ({ onlyRow, onlyOperation }, row, operation = onlyOperation) =>
  (onlyRow ?? row.name) === row.name && (onlyOperation ?? operation) === operation;

async function load(runners, row, warmUp) {
  for (const { name, call, source } of runners) {
    if (!source) continue;
    await call('load', row.name, row.messagesFor(name), row.isFramed);
    // If its very first results stayed alive, V8 would put every later one in the old heap.
    await call('time', row.name, 'decode', warmUp);
  }
}

async function keepAndCheck(runners, row) {
  for (const { name, call, source } of runners) {
    if (source) row.check(name, await call('keep', row.name));
  }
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
  const warmUp = async (row, operation) => {
    for (const { call } of runners.filter((runner) => runs(runner, row, operation))) {
      await call('time', row.name, operation, row.warmUp * settings.stretch);
    }
  };
  // V8 compiles in the background, so a second warm-up follows when the others have had their turn.
  const prepare = {
    decode: (row) => load(runners, row, row.warmUp * settings.stretch),
    encode: (row) => keepAndCheck(runners, row).then(() => warmUp(row, 'encode')),
  };
  if (suite.seesAllRowsFirst) {
    for (const row of rows) await prepare.decode(row).then(() => prepare.encode(row));
  }
  for (const row of rows) {
    for (const operation of ['decode', 'encode']) {
      if (!suite.seesAllRowsFirst) await prepare[operation](row);
      if (!settings.operations.includes(operation)) continue;
      await warmUp(row, operation);
      const able = runners.filter((runner) => runs(runner, row, operation));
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
  const columns = suite.columns
    .filter(
      (column) => settings.hasColumn(column.name) && suite.rows.some((row) => runs(column, row)),
    )
    .map((column) => ({
      ...column,
      path:
        column.source &&
        writeScratch(
          `${suite.name}/${column.name.replace(/\W/g, '-')}.column.mjs`,
          column.source(),
        ),
    }));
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
      await runOrder(suite, rows, runners, settings, record);
    } finally {
      for (const { stop } of runners) await stop();
    }
  }
  const has = (name) => columns.some((column) => column.name === name);
  return {
    rows: [...results.values()],
    columns: columns.map(({ name }) => name),
    ours: suite.ours.filter(has),
    peers: suite.peers.filter(has),
    operations: settings.operations,
  };
}
