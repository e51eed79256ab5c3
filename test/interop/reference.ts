import { startProject } from './dotnet';
import { notate } from './notation';
import type { Twin } from './twins/twin';

/** A value that protobuf-net was given or has read, and its bytes for it; or its exception. */
export interface Outcome {
  value?: string;
  bytes?: string;
  error?: string;
}

export type Version = '3.4.40' | '2.4.4';
export type Reference = ReturnType<typeof startReference>;

/** Starts the real protobuf-net. Await each call before making the next. */
export function startReference(version: Version, env?: NodeJS.ProcessEnv) {
  const program = startProject(version === '2.4.4' ? 'reference-v2' : 'reference', { env });

  async function ask({ csharp, model, prefix }: Twin, request: object) {
    program.writeLine(JSON.stringify({ type: csharp, model, prefix, ...request }));
    return JSON.parse(await program.readLine()) as { written: Outcome; read: Outcome[] };
  }

  return {
    write: async (twin: Twin, value: unknown) =>
      (await ask(twin, { value: notate(value) })).written,

    read: async (twin: Twin, inputs: string[]) => (await ask(twin, { read: inputs })).read,

    merge: async (twin: Twin, into: unknown, input: string) =>
      (await ask(twin, { value: notate(into), read: [input], merge: true })).read[0],

    stop: program.stop,
  };
}
