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

interface HostProcess {
  readonly versions?: { readonly bun?: string; readonly deno?: string };
  readonly env?: { readonly NODE_OPTIONS?: string };
  readonly execArgv?: readonly string[];
  getBuiltinModule?(name: 'v8'): { getHeapStatistics(): { heap_size_limit: number } };
  getBuiltinModule?(name: 'worker_threads'): {
    resourceLimits?: { maxOldGenerationSizeMb?: number };
  };
}

interface Host {
  readonly process?: HostProcess;
  readonly performance?: { readonly memory?: { readonly jsHeapSizeLimit: number } };
}

/** Limits and counts the memory of a read that a server makes through a model's public methods. */
export interface Meter {
  /** The share of the heap that is the default of `maxMemory`. */
  readonly heapShare: number;
  /** The most that the read may take, whatever `maxMemory` says. */
  readonly room: number;
  spent: number;
}

const ASSUMED_HEAP_LIMIT = 1.5 * 2 ** 30;

let heapLimit: number | undefined;
let meter: Meter | undefined;

/**
 * V8's limit includes the young generation, which is three semi-spaces that hold no value for long.
 * Node tells the size of the rest only through the options that set it.
 */
function oldGenerationOf(process: Required<HostProcess>): number {
  // Deno would ask the user for permission to read a variable.
  const flags = `${!process.versions.deno && process.env.NODE_OPTIONS} ${process.execArgv}`;
  const flag = (space: string): number =>
    Number(RegExp(`.*-max.${space}.space.size=(\\d+)`).exec(flags)?.[1] ?? 0);
  const old =
    flag('old') ||
    process.getBuiltinModule('worker_threads').resourceLimits?.maxOldGenerationSizeMb;
  // V8 rounds a semi-space up to a power of two.
  const young = 3 * 2 ** (20 + Math.ceil(Math.log2(flag('semi'))));
  const limit = process.getBuiltinModule('v8').getHeapStatistics().heap_size_limit;
  return Math.min(limit, old ? old * 2 ** 20 : limit > young ? limit - young : limit);
}

function askHeapLimit(): number | undefined {
  const { process, performance } = globalThis as Host;
  try {
    // Bun has no such limit, and answers with a multiple of what it has used so far.
    return process?.getBuiltinModule && !process.versions?.bun
      ? oldGenerationOf(process as Required<HostProcess>)
      : performance?.memory?.jsHeapSizeLimit;
  } catch {
    return undefined;
  }
}

/** The size of the heap. The first call may take some milliseconds. */
export const heapSize = (): number => (heapLimit ??= askHeapLimit() || ASSUMED_HEAP_LIMIT);

/** The user's limit, or else a share of the heap. */
export function maxMemoryOf({ maxMemory }: Limits): number {
  return Math.min(maxMemory || heapSize() * (meter?.heapShare ?? 2 / 3), meter?.room ?? Infinity);
}

/** Runs a synchronous read under a meter. */
export function metered<Result>(inner: Meter, read: () => Result): Result {
  const outer = meter;
  meter = inner;
  try {
    return read();
  } finally {
    meter = outer;
  }
}

/** Tells the meter, if there is one, what a finished read has taken. */
export function noteSpent(reader: { readonly spent: number }): void {
  if (meter) meter.spent += reader.spent;
}
