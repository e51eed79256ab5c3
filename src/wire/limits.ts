export interface Limits {
  readonly maxDepth: number;
  readonly maxMessageSize: number;
  readonly maxElements: number;
  /** Missing or 0 where the user has not set it. Ask `maxMemoryOf`. */
  readonly maxMemory?: number;
}

export const NO_LIMITS: Limits = {
  maxDepth: Infinity,
  maxMessageSize: Infinity,
  maxElements: Infinity,
  maxMemory: Infinity,
};

export const TOO_MUCH_MEMORY = 'the values would take more memory than the maxMemory option';

interface Host {
  readonly process?: {
    readonly versions?: { readonly bun?: string };
    getBuiltinModule?(name: 'v8'): { getHeapStatistics(): { heap_size_limit: number } };
  };
  readonly performance?: { readonly memory?: { readonly jsHeapSizeLimit: number } };
}

const ASSUMED_HEAP_LIMIT = 1.5 * 2 ** 30;

let heapLimit: number | undefined;
let heapShare = 2 / 3;

function askHeapLimit(): number | undefined {
  const { process, performance } = globalThis as Host;
  try {
    // Bun has no such limit, and answers with a multiple of what it has used so far.
    const v8 = process?.versions?.bun ? undefined : process?.getBuiltinModule?.('v8');
    return v8?.getHeapStatistics().heap_size_limit ?? performance?.memory?.jsHeapSizeLimit;
  } catch {
    return undefined;
  }
}

/** The user's limit, or else a share of the heap. The first call may take some milliseconds. */
export function maxMemoryOf({ maxMemory }: Limits): number {
  return maxMemory || (heapLimit ??= askHeapLimit() || ASSUMED_HEAP_LIMIT) * heapShare;
}

/** Runs a synchronous read with another share of the heap as the default of `maxMemory`. */
export function withHeapShare<Result>(share: number, read: () => Result): Result {
  const outer = heapShare;
  heapShare = share;
  try {
    return read();
  } finally {
    heapShare = outer;
  }
}
