#!/usr/bin/env node
import { buffer } from 'node:stream/consumers';
import { ProtoError, Serializer } from '../../index.js';
import { generate } from './generate.js';
import { OPTIONS_HELP } from './options.js';
import { CodeGeneratorRequest } from './protocol.js';

const USAGE = `protoc-gen-protocontract writes annotated TypeScript classes for .proto files.
It is a plugin, which buf or protoc starts:

  protoc --protocontract_out=DIR --protocontract_opt=NAME=VALUE FILE.proto

${OPTIONS_HELP}`;

/** The compiler reads the standard output, and shows this one. */
const say = (line: string): void => console.error(`protoc-gen-protocontract: ${line}`);

async function main(args: readonly string[]): Promise<void> {
  if (args.includes('--help') || args.includes('-h')) return console.log(USAGE);
  if (args.length > 0 || process.stdin.isTTY) {
    process.exitCode = 2;
    return console.error(USAGE);
  }
  try {
    const request = Serializer.deserialize(CodeGeneratorRequest, await buffer(process.stdin));
    process.stdout.write(Serializer.serialize(generate(request, say)));
  } catch (error) {
    if (!(error instanceof ProtoError)) throw error;
    process.exitCode = 1;
    say(error.message);
  }
}

void main(process.argv.slice(2));
