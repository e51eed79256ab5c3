import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { fromBinary, toBinary } from '@bufbuild/protobuf';
import protobuf from 'protobufjs';
import { imageOf } from './columns.mjs';
import { registryOf } from './libraries/protobuf-es.mjs';
import { hashOf, scratchPath, writeScratch } from './workspace.mjs';

/** Every field, its presence and its exact value, in the one form that protobuf-es writes. */
function exactForms(image, type, messages, options) {
  const schema = registryOf(image).getMessage(type);
  return hashOf(messages.map((bytes) => toBinary(schema, fromBinary(schema, bytes), options)));
}

/** What is left to pbf, which rounds 64-bit integers and leaves out a field that has its default. */
function roundedForms(schemaPaths, name, messages) {
  const type = protobuf.loadSync(schemaPaths).lookupType(name);
  const options = { defaults: true, longs: Number, bytes: String };
  const values = messages.map((bytes) => type.toObject(type.decode(bytes), options));
  return JSON.stringify(values, (_, held) => held || undefined);
}

/** Gives a function that throws unless what a column read and wrote again has the messages' values. */
export function sameWorkCheck(schemaPaths, type, messages) {
  const image = imageOf(schemaPaths);
  const exact = (some, options) => exactForms(image, type, some, options);
  const rounded = (some) => roundedForms(schemaPaths, type, some);
  return (column, written) => {
    const formOf = column === 'pbf' ? rounded : exact;
    // A proof takes seconds, so it is kept for the very bytes that it is about.
    const proof = `proofs/${hashOf([image, type, formOf.name, ...messages, ...written])}`;
    if (existsSync(scratchPath(proof))) return;
    const known = exact(messages, { writeUnknownFields: false });
    assert.ok(known === exact(messages), `The schema of ${type} misses fields of the file.`);
    assert.ok(formOf(written) === formOf(messages), `${column} changes the value of ${type}.`);
    writeScratch(proof, '');
  };
}
