import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { Serializer } from 'protocontract';
import { peakBytes } from '../scaling/memory.mjs';
import { orderBookOf } from './cases.mjs';
import { median } from './measure.mjs';
import { compileContracts, pathOf, textOf, writeScratch } from './workspace.mjs';

const require = createRequire(import.meta.url);

/** Megabytes to read and write a book of 8,000 orders twenty times, in new processes. */
export function measureMemory(rounds) {
  const quote = JSON.stringify;
  const contracts = compileContracts('memory-contracts', textOf('contracts.ts'), 'legacy');
  const book = Serializer.for(require(contracts).OrderBook).serialize(orderBookOf(8000));
  const programs = {
    protocontract: `const { serialize: encode, deserialize: decode } =
      require('protocontract').Serializer.for(require(${quote(contracts)}).OrderBook);`,
    'protobuf.js': `const type = require('protobufjs').loadSync(${quote(pathOf('schema.proto'))}).lookupType('OrderBook');
      const encode = (book) => type.encode(book).finish(), decode = (bytes) => type.decode(bytes);`,
  };
  return Object.entries(programs).map(([label, program], index) => {
    const path = writeScratch(
      `memory-${index}.cjs`,
      `${program}
      const { readFileSync } = require('node:fs');
      const bytes = readFileSync(${quote(writeScratch('memory.bin', book))});
      for (let round = 0; round < 20; round++) require('node:assert').ok(bytes.equals(encode(decode(bytes))));
      const peak = (${peakBytes})();
      const heap = () => (gc(), process.memoryUsage().heapUsed);
      const before = heap();
      globalThis.book = decode(bytes);
      console.log(JSON.stringify({ peak, held: heap() - before }));`,
    );
    const runs = Array.from({ length: rounds }, () =>
      JSON.parse(execFileSync(process.execPath, ['--expose-gc', path])),
    );
    const megabytes = (key) => median(runs.map((run) => run[key])) / 1e6;
    return { label, peak: megabytes('peak'), held: megabytes('held') };
  });
}
