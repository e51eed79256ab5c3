// Each library is `type name => { decode, toJson, fromJson, toJsonString, fromJsonString }`.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import * as es from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import protobuf from 'protobufjs';
import protojson from 'protobufjs/ext/protojson.js';
import * as ours from 'protocontract/json';

const require = createRequire(import.meta.url);

/** All three name the four operations alike, and take the type first. */
const bind = (library, type, decode) => ({
  decode,
  toJson: (value) => library.toJson(type, value),
  fromJson: (json) => library.fromJson(type, json),
  toJsonString: (value) => library.toJsonString(type, value),
  fromJsonString: (text) => library.fromJsonString(type, text),
});

export const protocontract = (model, classes) => (name) =>
  bind(ours, classes[name], (bytes) => model.deserialize(classes[name], bytes));

export function protobufJs(schemaPath) {
  const root = protobuf.loadSync(schemaPath);
  return (name) => {
    const type = root.lookupType(name);
    return bind(protojson, type, (bytes) => type.decode(bytes));
  };
}

/** Generated converters that are not ProtoJSON, and that coerce a wrong value instead of refusing it. */
export function protobufJsObjects(schemaPath) {
  const root = protobuf.loadSync(schemaPath);
  const options = { longs: String, enums: String, bytes: String, json: true };
  return (name) => {
    const type = root.lookupType(name);
    return {
      decode: (bytes) => type.decode(bytes),
      toJson: (value) => type.toObject(value, options),
      fromJson: (json) => type.fromObject(json),
      toJsonString: (value) => JSON.stringify(type.toObject(value, options)),
      fromJsonString: (text) => type.fromObject(JSON.parse(text)),
    };
  };
}

export function protobufEs(schemaPath) {
  const buf = require.resolve('@bufbuild/buf/bin/buf');
  const image = execFileSync(process.execPath, [buf, 'build', schemaPath, '-o', '-']);
  const registry = es.createFileRegistry(es.fromBinary(FileDescriptorSetSchema, image));
  return (name) => {
    const schema = registry.getMessage(name);
    return bind(es, schema, (bytes) => es.fromBinary(schema, bytes));
  };
}
