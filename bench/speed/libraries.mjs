// Each library is `type name => { encode, decode, encodeFrames, decodeFrames }`, written as its own
// documentation shows.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { createFileRegistry, fromBinary, toBinary } from '@bufbuild/protobuf';
import { BinaryReader, BinaryWriter } from '@bufbuild/protobuf/wire';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { PbfReader, PbfWriter } from 'pbf';
import { compile } from 'pbf/compile';
import { resolve } from 'pbf/resolve';
import protobuf from 'protobufjs';
import { PrefixStyle } from 'protocontract';

const require = createRequire(import.meta.url);

export const protocontract = (model, classes) => (name) => {
  const type = classes[name];
  return {
    encode: (value) => model.serialize(value),
    decode: (bytes) => model.deserialize(type, bytes),
    encodeFrames: (values) => model.serializeItems(values, PrefixStyle.Base128),
    decodeFrames: (bytes) => [...model.deserializeItems(type, bytes, PrefixStyle.Base128)],
  };
};

export function protobufJs(schemaPath) {
  const root = protobuf.loadSync(schemaPath);
  return (name) => {
    const type = root.lookupType(name);
    return {
      encode: (value) => type.encode(value).finish(),
      decode: (bytes) => type.decode(bytes),
      encodeFrames(values) {
        const writer = protobuf.Writer.create();
        for (const value of values) type.encodeDelimited(value, writer);
        return writer.finish();
      },
      decodeFrames(bytes) {
        const reader = protobuf.Reader.create(bytes);
        const values = [];
        while (reader.pos < reader.len) values.push(type.decodeDelimited(reader));
        return values;
      },
    };
  };
}

export function pbf(schemaPath) {
  const compiled = compile(resolve(schemaPath));
  return (name) => {
    const [read, write] = [compiled[`read${name}`], compiled[`write${name}`]];
    return {
      encode(value) {
        const writer = new PbfWriter();
        write(value, writer);
        return writer.finish();
      },
      decode: (bytes) => read(new PbfReader(bytes)),
      encodeFrames(values) {
        const writer = new PbfWriter();
        for (const value of values) writer.writeRawMessage(write, value);
        return writer.finish();
      },
      decodeFrames(bytes) {
        const reader = new PbfReader(bytes);
        const values = [];
        while (reader.pos < reader.length)
          values.push(read(reader, reader.readVarint() + reader.pos));
        return values;
      },
    };
  };
}

/** Its generated code is a descriptor too, so a registry runs the very same serializer. */
export function bufbuild(schemaPath) {
  const buf = require.resolve('@bufbuild/buf/bin/buf');
  const image = execFileSync(process.execPath, [buf, 'build', schemaPath, '-o', '-']);
  const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, image));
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

/** To and from bytes, like the others. Frames are lines. */
export const json = () => ({
  encode: (value) => Buffer.from(JSON.stringify(value)),
  decode: (bytes) => JSON.parse(bytes.toString()),
  encodeFrames: (values) => Buffer.from(values.map((value) => JSON.stringify(value)).join('\n')),
  decodeFrames: (bytes) =>
    bytes
      .toString()
      .split('\n')
      .map((line) => JSON.parse(line)),
});
