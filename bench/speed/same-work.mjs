import assert from 'node:assert/strict';
import { fromBinary, toBinary } from '@bufbuild/protobuf';
import protobuf from 'protobufjs';
import { imageOf } from './columns.mjs';
import { registryOf } from './libraries/protobuf-es.mjs';
import { hashOf } from './workspace.mjs';

/** Every field, its presence and its exact value, in the one form that protobuf-es writes. */
function exactForm(schemaPaths, type, bytes, options) {
  const schema = registryOf(imageOf(schemaPaths)).getMessage(type);
  return toBinary(schema, fromBinary(schema, bytes), options);
}

/** What is left to pbf, which rounds 64-bit integers and leaves out a field that has its default. */
function roundedForm(schemaPaths, name, bytes) {
  const type = protobuf.loadSync(schemaPaths).lookupType(name);
  const value = type.toObject(type.decode(bytes), { defaults: true, longs: Number, bytes: String });
  return JSON.stringify(value, (_, held) => held || undefined);
}

/** Gives a function that throws unless what a column read and wrote again is the file's value. */
export function sameWorkCheck(schemaPaths, type, file) {
  const proved = new Set([hashOf([file])]);
  let exact;
  return (column, [written]) => {
    if (!exact) {
      exact = exactForm(schemaPaths, type, file);
      const known = exactForm(schemaPaths, type, file, { writeUnknownFields: false });
      assert.equal(known.length, exact.length, `The schema of ${type} misses fields of the file.`);
    }
    if (proved.has(hashOf([written])) || proved.has(hashOf([column, written]))) return;
    if (column === 'pbf') {
      const isSame =
        roundedForm(schemaPaths, type, written) === roundedForm(schemaPaths, type, file);
      assert.ok(isSame, `pbf changes the value of ${type}.`);
      proved.add(hashOf([column, written]));
    } else {
      const isSame = Buffer.compare(exactForm(schemaPaths, type, written), exact) === 0;
      assert.ok(isSame, `${column} changes the value of ${type}.`);
      proved.add(hashOf([written]));
    }
  };
}
