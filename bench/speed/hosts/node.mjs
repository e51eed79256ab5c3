import { fork } from 'node:child_process';
import { pathOf } from '../workspace.mjs';

/** Runs a column's module in a new process, which gets this one's Node flags. */
export async function startInNode(modulePath) {
  const child = fork(pathOf('hosts/node-child.mjs'), [modulePath], { serialization: 'advanced' });
  let waiting;
  const answer = () => new Promise((resolve, reject) => (waiting = { resolve, reject }));
  child.on('message', ([result]) => waiting.resolve(result));
  child.on('exit', () => waiting.reject(new Error(`The process of ${modulePath} ended.`)));
  await answer();
  return {
    call(method, ...args) {
      child.send([method, args]);
      return answer();
    },
    stop: () => child.connected && child.disconnect(),
  };
}

export const openNode = () => ({
  name: `Node ${process.versions.node}`,
  start: startInNode,
  close() {},
});
