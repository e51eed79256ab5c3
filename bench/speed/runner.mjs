// Runs one column's library, in a process or a page that holds no other.

/** Decoders leave V8 strings in different inner forms, which are not equally fast to read. */
function withFlatStrings(value) {
  if (typeof value === 'string') return JSON.parse(JSON.stringify(value));
  if (value instanceof Map) return new Map(withFlatStrings([...value]));
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    const item = value[key];
    const flat = withFlatStrings(item);
    if (typeof item === 'string' || item instanceof Map) value[key] = flat;
  }
  return value;
}

/** Takes each result, so that no work can be optimized away, and lets go of it before the next. */
const sink = { result: undefined };

/** Seconds for one call. The clock is read about a hundred times at most. */
function timeInLoop(task, milliseconds) {
  const start = performance.now();
  let [calls, elapsed] = [0, 0];
  for (let batch = 1; elapsed < milliseconds;) {
    for (let call = 0; call < batch; call++) task();
    calls += batch;
    elapsed = performance.now() - start;
    if (elapsed < milliseconds / 50) batch *= 2;
  }
  return elapsed / calls / 1000;
}

const taskOf =
  ({ steps, inputs }) =>
  () => {
    for (let index = 0; index < steps.length; index++) {
      sink.result = steps[index](inputs[index]);
      sink.result = undefined;
    }
  };

/**
 * `codecOf` gives `{ encode, decode, encodeFrames, decodeFrames }` for the name of a type. `sample`
 * gives the seconds for one call of a task, from the milliseconds to spend and an estimate.
 */
export function createRunner(codecOf, sample = timeInLoop) {
  const rows = new Map();
  // A copy of its own, in the form that a file or a response has on this host.
  const asInput = (bytes) => (globalThis.Buffer ?? Uint8Array).from(bytes);
  return {
    load(name, messages, isFramed) {
      const byType = {};
      const codecs = messages.map(({ type }) => (byType[type] ??= codecOf(type)));
      const stepsOf = (operation) =>
        codecs.map((codec) => codec[operation + (isFramed ? 'Frames' : '')]);
      const inputs = messages.map(({ bytes }, at) => (codecs[at].inputOf ?? asInput)(bytes));
      rows.set(name, {
        decode: { steps: stepsOf('decode'), inputs },
        encode: { steps: stepsOf('encode') },
      });
    },

    /** Keeps what it decodes, which is its own best form of the value, and gives it back encoded. */
    keep(name) {
      const { decode, encode } = rows.get(name);
      encode.inputs = decode.steps.map((step, at) => withFlatStrings(step(decode.inputs[at])));
      return encode.steps.map((step, at) => new Uint8Array(step(encode.inputs[at])));
    },

    unload(name) {
      rows.delete(name);
    },

    warmUp(name, operation, milliseconds) {
      const work = rows.get(name)[operation];
      return (work.seconds = timeInLoop(taskOf(work), milliseconds));
    },

    time(name, operation, milliseconds) {
      const work = rows.get(name)[operation];
      return (work.seconds = sample(taskOf(work), milliseconds, work.seconds));
    },
  };
}
