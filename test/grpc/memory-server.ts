// memory.test.ts runs it with a small heap. It says its address, and ends with its input.
import { Server } from '@grpc/grpc-js';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { addService } from 'protocontract/grpc';
import { listen } from './loopback';
import { Shelves } from './shelves';

const server = new Server();
addService(
  server,
  Shelves,
  {
    count: (shelves) => shelves.length,
    hold: (shelves, { signal }) => once(signal, 'abort').then(() => shelves.length),
    async countAll(lists) {
      let count = 0;
      try {
        for await (const shelves of lists) count += await sleep(30, shelves.length);
      } catch {
        // The call must fail all the same.
      }
      return count;
    },
  },
  { onError() {} },
);
void listen(server).then(console.log);
process.stdin.resume().on('end', () => process.exit());
