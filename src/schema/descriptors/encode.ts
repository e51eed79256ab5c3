// The parts of google/protobuf/descriptor.proto that reflection sends, and their bytes.
import { trialWrite } from '../../types/trial.js';
import { LENGTH, tagOf, VARINT } from '../../wire/tags.js';
import { plainCodec } from '../scalars.js';

/** A message as `@grpc/proto-loader` gives it: a plain object, with enum values as their names. */
export type Descriptor = Readonly<Record<string, unknown>>;

/** For each field its number, with the fields of its message or the names of its enum from 1 up. */
interface Layout {
  [key: string]: number | readonly [number, Layout | readonly string[]];
}

const TYPES =
  'DOUBLE FLOAT INT64 UINT64 INT32 FIXED64 FIXED32 BOOL STRING GROUP MESSAGE BYTES UINT32 ENUM SFIXED32 SFIXED64 SINT32 SINT64';

const FEATURES: Layout = {
  field_presence: [1, ['EXPLICIT', 'IMPLICIT', 'LEGACY_REQUIRED']],
  enum_type: [2, ['OPEN', 'CLOSED']],
  repeated_field_encoding: [3, ['PACKED', 'EXPANDED']],
  message_encoding: [5, ['LENGTH_PREFIXED', 'DELIMITED']],
};

const FIELD: Layout = {
  name: 1,
  number: 3,
  label: [4, ['LABEL_OPTIONAL', 'LABEL_REQUIRED', 'LABEL_REPEATED']],
  type: [5, TYPES.split(' ').map((name) => `TYPE_${name}`)],
  typeName: 6,
  defaultValue: 7,
  options: [8, { packed: 2, features: [21, FEATURES] }],
  oneofIndex: 9,
  jsonName: 10,
  proto3Optional: 17,
};

const ENUM: Layout = {
  name: 1,
  value: [2, { name: 1, number: 2 }],
  options: [3, { allow_alias: 2, features: [7, FEATURES] }],
};

const MESSAGE: Layout = {
  name: 1,
  field: [2, FIELD],
  enumType: [4, ENUM],
  options: [7, { mapEntry: 7 }],
  oneofDecl: [8, { name: 1 }],
  reservedRange: [9, { start: 1, end: 2 }],
  reservedName: 10,
};
MESSAGE.nestedType = [3, MESSAGE];

const METHOD: Layout = {
  name: 1,
  inputType: 2,
  outputType: 3,
  clientStreaming: 5,
  serverStreaming: 6,
};

const FILE: Layout = {
  name: 1,
  package: 2,
  dependency: 3,
  messageType: [4, MESSAGE],
  enumType: [5, ENUM],
  service: [6, { name: 1, method: [2, METHOD] }],
  syntax: 12,
  edition: 14,
};

const bytesOf = (type: string, value: unknown): Buffer =>
  Buffer.from(trialWrite(plainCodec(type), value));

function encode(message: Descriptor, layout: Layout): Buffer {
  const parts = Object.entries(layout).flatMap(([key, entry]) => {
    const [number, inner] = typeof entry === 'number' ? [entry] : entry;
    return [message[key] ?? []].flat().flatMap((value) => {
      const tag = (wireType: number): Buffer => bytesOf('uint32', tagOf(number, wireType));
      if (Array.isArray(inner)) return [tag(VARINT), bytesOf('int32', inner.indexOf(value) + 1)];
      if (inner)
        return [tag(LENGTH), bytesOf('bytes', encode(value as Descriptor, inner as Layout))];
      if (typeof value === 'string') return [tag(LENGTH), bytesOf('string', value)];
      return [tag(VARINT), bytesOf('int32', Number(value))];
    });
  });
  return Buffer.concat(parts);
}

export const encodeFile = (file: Descriptor): Buffer => encode(file, FILE);
