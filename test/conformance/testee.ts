// The program under test. The runner sends requests with a length prefix and awaits each response.
//
//   testee MODE TALLY_FILE
//
// TALLY_FILE gets a line for each test that is answered and not skipped: `binary`, `JSON` or `text`.
import { openSync, writeSync } from 'node:fs';
import {
  DeserializeError,
  PrefixStyle,
  RuntimeTypeModel,
  SerializeError,
  type Class,
  type CompileMode,
} from 'protocontract';
import { fromJsonString, toJsonString } from 'protocontract/json';
import { withFraming, type PrecompiledModel } from 'protocontract/precompiled';
import { fromText, toText } from 'protocontract/text';

interface Request {
  messageType: string;
  protobufPayload?: Uint8Array;
  jsonPayload?: string;
  textPayload?: string;
  requestedOutputFormat: number;
  testCategory: number;
  printUnknownFields: boolean;
}

interface Response {
  parseError?: string;
  serializeError?: string;
  runtimeError?: string;
  protobufPayload?: Uint8Array;
  jsonPayload?: string;
  textPayload?: string;
  skipped?: string;
}

/** The classes generated from conformance.proto. */
interface Protocol {
  ConformanceRequest: Class<Request>;
  ConformanceResponse: Class<Response>;
  WireFormat: { PROTOBUF: number; JSON: number; TEXT_FORMAT: number };
  TestCategory: { JSON_IGNORE_UNKNOWN_PARSING_TEST: number };
}

/** `typeOf` gives the class under test for a full name. */
export async function serve(
  protocol: Protocol,
  typeOf: (fullName: string) => Class,
  precompiled: PrecompiledModel,
  maxDepth: number,
) {
  const [mode, tallyFile] = process.argv.slice(2);
  const model =
    mode === 'precompiled'
      ? withFraming(precompiled)
      : RuntimeTypeModel.create({ compile: mode as CompileMode, maxDepth });
  const responses = model.for(protocol.ConformanceResponse);
  const tally = openSync(tallyFile, 'a');

  function answer(request: Request): Response {
    const { messageType, protobufPayload, jsonPayload, textPayload } = request;
    const { requestedOutputFormat: output, printUnknownFields: keepUnknownFields } = request;
    const { PROTOBUF, JSON, TEXT_FORMAT } = protocol.WireFormat;
    let format = protobufPayload && output === PROTOBUF ? 'binary' : 'JSON';
    if (textPayload !== undefined || output === TEXT_FORMAT) format = 'text';
    if (format !== 'binary' && mode === 'precompiled') return { skipped: 'It needs the plans' };
    writeSync(tally, `${format}\n`);
    const type = typeOf(messageType);
    // The tests of editions put proto3's message in an Any too.
    const types = [type, typeOf('protobuf_test_messages.proto3.TestAllTypesProto3')];
    const options = { types, model };
    const ignoreUnknownKeys =
      request.testCategory === protocol.TestCategory.JSON_IGNORE_UNKNOWN_PARSING_TEST;
    try {
      const message = protobufPayload
        ? model.deserialize(type, protobufPayload)
        : textPayload === undefined
          ? fromJsonString(type, jsonPayload!, { ignoreUnknownKeys, ...options })
          : fromText(type, textPayload, options);
      if (output === PROTOBUF) return { protobufPayload: model.serialize(message) };
      return output === JSON
        ? { jsonPayload: toJsonString(type, message, options) }
        : { textPayload: toText(type, message, { keepUnknownFields, ...options }) };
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
