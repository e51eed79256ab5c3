import { createFileRegistry, fromBinary, toBinary } from '@bufbuild/protobuf';
import { base64Decode, BinaryReader, BinaryWriter } from '@bufbuild/protobuf/wire';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';

export const registryOf = (image) =>
  createFileRegistry(fromBinary(FileDescriptorSetSchema, base64Decode(image)));

/** Its generated code is a descriptor too, so a registry runs the very same serializer. */
export function protobufEs(image) {
  const registry = registryOf(image);
  return (name) => {
    const schema = registry.getMessage(name);
    return {
      encode: (value) => toBinary(schema, value),
      decode: (bytes) => fromBinary(schema, bytes),
      encodeFrames(values) {
        const writer = new BinaryWriter();
        for (const value of values) writer.bytes(toBinary(schema, value));
        return writer.finish();
      },
      decodeFrames(bytes) {
        const reader = new BinaryReader(bytes);
        const values = [];
        while (reader.pos < reader.len) values.push(fromBinary(schema, reader.bytes()));
        return values;
      },
    };
  };
}
