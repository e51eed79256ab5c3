import { isBuiltIn } from '../errors/describe.js';
import { invalidValue } from '../errors/fault.js';
import { checkAttached, copyOf } from '../wire/bytes.js';
import { readString } from '../wire/read-string.js';
import { sizeOfBytes, VIEW } from '../wire/sizes.js';
import { LENGTH } from '../wire/tags.js';
import { writeString } from '../wire/write-string.js';
import { writeRaw, writeVarint32 } from '../wire/write.js';
import type { ScalarCodec } from './codec.js';

export const stringCodec: ScalarCodec<string> = {
  protoType: 'string',
  primitive: 'string',
  zero: '',
  skipsZero: 'never',
  holds: (value) => typeof value === 'string',
  wireType: LENGTH,
  write: (writer, pos, value) =>
    typeof value === 'string' ? writeString(writer, pos, value) : invalidValue('a string', value),
  read: readString,
};

const isBytes = (value: unknown): value is Uint8Array => isBuiltIn(value, Uint8Array);

export function bytesCodec(asViews: boolean): ScalarCodec<Uint8Array> {
  return {
    protoType: 'bytes',
    zero: new Uint8Array(0),
    skipsZero: 'never',
    holds: isBytes,
    identity: (value) => (isBytes(value) ? checkAttached(value).join() : null),
    wireType: LENGTH,
    write: (writer, pos, value) =>
      isBytes(value)
        ? writeRaw(writer, writeVarint32(writer.bytes, pos, checkAttached(value).length), value)
        : invalidValue('a Buffer or a Uint8Array', value),
    read: (reader) => {
      const start = reader.advance(reader.length());
      const isView = asViews || reader.givesViews;
      reader.spend(isView ? VIEW : sizeOfBytes(reader.pos - start));
      return isView ? reader.slice(start) : copyOf(reader.bytes, start, reader.pos);
    },
  };
}
