// The program under test. The runner sends requests with a length prefix and awaits each response.
//
//   testee BACK_END TALLY_FILE
//
// TALLY_FILE gets a line with the message type of each test that is answered and not skipped.
import { openSync, writeSync } from 'node:fs';
import {
  DeserializeError,
  PrefixStyle,
  RuntimeTypeModel,
  SerializeError,
  type Class,
  type CompileMode,
} from 'protocontract';

interface Request {
  messageType: string;
  protobufPayload?: Uint8Array;
  requestedOutputFormat: number;
}

interface Response {
  parseError?: string;
  serializeError?: string;
  runtimeError?: string;
  protobufPayload?: Uint8Array;
  skipped?: string;
}

/** The classes generated from conformance.proto. */
interface Protocol {
  ConformanceRequest: Class<Request>;
  ConformanceResponse: Class<Response>;
  WireFormat: { PROTOBUF: number };
}

/** `packages` holds the generated module of each proto package. */
export async function serve(protocol: Protocol, packages: Record<string, Record<string, Class>>) {
  const [compile, tallyFile] = process.argv.slice(2);
  const model = RuntimeTypeModel.create({ compile: compile as CompileMode });
  const responses = model.for(protocol.ConformanceResponse);
  const tally = openSync(tallyFile, 'a');

  function answer({ messageType, protobufPayload, requestedOutputFormat }: Request): Response {
    if (!protobufPayload || requestedOutputFormat !== protocol.WireFormat.PROTOBUF) {
      return { skipped: 'Only the binary format is supported' };
    }
    writeSync(tally, `${messageType}\n`);
    const [, packageName, name] = /^(.*)\.(\w+)$/.exec(messageType)!;
    try {
      const message = model.deserialize(packages[packageName][name], protobufPayload);
      return { protobufPayload: model.serialize(message) };
    } catch (error) {
      // Only a refusal by the library counts as one. A crash must not pass for it.
      if (error instanceof DeserializeError) return { parseError: error.message };
      if (error instanceof SerializeError) return { serializeError: error.message };
      return { runtimeError: `${messageType}: ${error}` };
    }
  }

  let pending = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    pending = Buffer.concat([pending, chunk]);
    const prefix = model.tryReadLengthPrefix(pending, PrefixStyle.Fixed32);
    if (!prefix || pending.length < prefix.prefixLength + prefix.length) continue;
    const { value, bytesRead } = model.deserializeWithLengthPrefix(
      protocol.ConformanceRequest,
      pending,
      PrefixStyle.Fixed32,
    );
    pending = pending.subarray(bytesRead);
    process.stdout.write(responses.serializeWithLengthPrefix(answer(value), PrefixStyle.Fixed32));
  }
}
