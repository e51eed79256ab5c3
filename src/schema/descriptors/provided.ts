// The files that come with a compiler or with this package. A client of reflection may have none.
import { snapshotOf } from '../../model/resolve.js';
import { RuntimeTypeModel } from '../../model/runtime-type-model.js';
import { bclMessages, SECONDS, WRAPPED_TYPES, type Messages } from '../built-in-messages.js';
import { Struct } from '../json-value.js';
import { Contents } from '../proto/contents.js';

const FILES = new Map<string, () => Messages>([
  ['protobuf-net/bcl.proto', bclMessages],
  ['google/protobuf/timestamp.proto', () => ({ Timestamp: SECONDS })],
  ['google/protobuf/duration.proto', () => ({ Duration: SECONDS })],
  ['google/protobuf/empty.proto', () => ({ Empty: {} })],
  [
    'google/protobuf/wrappers.proto',
    () => Object.fromEntries([...WRAPPED_TYPES].map(([name, value]) => [name, { value }])),
  ],
]);

/** Undefined for any other file, which is described from the classes that name it as their origin. */
export function providedContents(origin: string): Contents | undefined {
  const messages = FILES.get(origin)?.();
  if (!messages && origin !== 'google/protobuf/struct.proto') return undefined;
  const model = RuntimeTypeModel.create();
  const options = { package: origin.startsWith('google/') ? 'google.protobuf' : 'bcl', origin };
  const types = Object.entries(messages ?? {}).map(([name, fields]) => {
    const meta = model.add(
      class {
        [key: string]: unknown;
      },
      false,
      { ...options, name },
    );
    Object.entries(fields).forEach(([key, type], index) => {
      const defaultValue = type === 'string' ? '' : type === 'bytes' ? new Uint8Array() : undefined;
      meta.add(index + 1, key, type as never, { defaultValue });
    });
    return meta.type;
  });
  const { planner } = snapshotOf(model);
  const roots = (messages ? types : [Struct]).map((type) => planner.planRoot(type, origin));
  return new Contents(planner, [], roots, origin);
}
