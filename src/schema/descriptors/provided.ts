// The files that come with a compiler or with this package. A client of reflection may have none.
import { Struct } from '../json-value.js';
import { RuntimeTypeModel } from '../../model/runtime-type-model.js';
import { enumOf, type TypeExpression } from '../../types/expressions.js';
import { Contents } from '../proto/contents.js';
import { WRAPPED_TYPES } from '../wrappers.js';

/** The fields of each message, numbered from 1. */
type Messages = Record<string, Record<string, TypeExpression>>;

const SECONDS = { seconds: 'int64', nanos: 'int32' } as const;

function bcl(): Messages {
  const scales = {
    DAYS: 0,
    HOURS: 1,
    MINUTES: 2,
    SECONDS: 3,
    MILLISECONDS: 4,
    TICKS: 5,
    MINMAX: 15,
  };
  const time = (name: string): Messages[string] => ({
    value: 'sint64',
    scale: enumOf({ ...scales }, `${name}.TimeSpanScale`),
  });
  const kind = enumOf({ UNSPECIFIED: 0, UTC: 1, LOCAL: 2 }, 'DateTime.DateTimeKind');
  return {
    TimeSpan: time('TimeSpan'),
    DateTime: { ...time('DateTime'), kind },
    Guid: { lo: 'fixed64', hi: 'fixed64' },
    Decimal: { lo: 'uint64', hi: 'uint32', signScale: 'uint32' },
  };
}

const FILES = new Map<string, () => Messages>([
  ['protobuf-net/bcl.proto', bcl],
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
  const { planner } = model.catalog.current();
  const roots = (messages ? types : [Struct]).map((type) => planner.planRoot(type, origin));
  return new Contents(planner, [], roots, origin);
}
