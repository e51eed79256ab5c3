// What the entry points know about each named type. The core's facts are in types/named-types.ts.
import type { BuiltInPlan, ScalarPlan } from '../plan/plan.js';
import type { TypeName } from '../types/named-types.js';

interface TypeFacts {
  /** The TypeScript type of a value, unless `asNumber` or the like gives it another. */
  readonly valueType: 'number' | 'bigint' | 'boolean' | 'string' | 'Uint8Array' | 'Date';
  /** Which of JSON's forms it has. `'text'` is the value itself, as the codec checks it. */
  readonly json:
    | 'int32'
    | 'int64'
    | 'float'
    | 'double'
    | 'bool'
    | 'string'
    | 'bytes'
    | 'time'
    | 'decimal'
    | 'text';
  /**
   * Present for a type that protobuf lacks, and which therefore travels as another: what a schema
   * says of a scalar field that carries it. `check` lets no other type take the place of such a one.
   */
  readonly meaning?: string;
  /** Whether `check`'s lock holds a default as it is spelt, and not as its codec's `identity`. */
  readonly locksSpelling?: true;
}

const INT32: TypeFacts = { valueType: 'number', json: 'int32' };
const INT64: TypeFacts = { valueType: 'bigint', json: 'int64' };

export const TYPE_FACTS: Readonly<Record<TypeName, TypeFacts>> = {
  double: { valueType: 'number', json: 'double', locksSpelling: true },
  float: { valueType: 'number', json: 'float', locksSpelling: true },
  int32: INT32,
  uint32: INT32,
  sint32: INT32,
  fixed32: INT32,
  sfixed32: INT32,
  int64: INT64,
  uint64: INT64,
  sint64: INT64,
  fixed64: INT64,
  sfixed64: INT64,
  bool: { valueType: 'boolean', json: 'bool' },
  string: { valueType: 'string', json: 'string' },
  bytes: { valueType: 'Uint8Array', json: 'bytes' },
  datetime: { valueType: 'Date', json: 'time', meaning: 'ticks of 100 ns since 1970-01-01' },
  timespan: { valueType: 'number', json: 'time', meaning: 'ticks of 100 ns' },
  guid: { valueType: 'string', json: 'text', meaning: 'a guid' },
  decimal: { valueType: 'string', json: 'decimal', meaning: 'a decimal number' },
  dateonly: {
    valueType: 'string',
    json: 'text',
    meaning: 'days since 0001-01-01',
    locksSpelling: true,
  },
  timeonly: {
    valueType: 'string',
    json: 'text',
    meaning: 'ticks of 100 ns since midnight',
    locksSpelling: true,
  },
};

/** An enum has the facts of its underlying type. */
export const factsOf = ({ typeName }: ScalarPlan | BuiltInPlan): TypeFacts => TYPE_FACTS[typeName];

/** The type of a scalar field: the one that it carries, such as `guid`, or else its own. */
export const scalarNameOf = (plan: ScalarPlan): string =>
  factsOf(plan).meaning ? plan.typeName : plan.codec.protoType;
