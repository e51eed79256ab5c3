import { readFileSync } from 'node:fs';

/** The heap and the buffers that are alive. It needs --expose-gc. */
export function usedBytes() {
  // Dead buffers are given back in the background, which the second collection waits for.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

export function peakBytes() {
  // Linux counts the parent's peak into maxRSS, but not into this.
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS * 1024;
  return /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1] * 1024;
}
