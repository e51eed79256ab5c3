import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createFileRegistry, fromBinary } from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import protobuf from 'protobufjs';

const SHIPPED = join(__dirname, '../../proto');
const BUF = require.resolve('@bufbuild/buf/bin/buf');

/** Runs `use` on a folder that holds the schemas, by file name, and the .proto files we ship. */
function inFolder<T>(schemas: Record<string, string>, use: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'protocontract-schema-'));
  try {
    cpSync(SHIPPED, folder, { recursive: true });
    for (const [name, text] of Object.entries(schemas)) writeFileSync(join(folder, name), text);
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Compiles schemas with buf, for @bufbuild/protobuf. Throws buf's complaints. */
export function compileWithBuf(schemas: Record<string, string>) {
  const image = inFolder(schemas, (cwd) =>
    execFileSync(process.execPath, [BUF, 'build', '--as-file-descriptor-set', '-o', '-'], {
      cwd,
      env: { ...process.env, BUF_CACHE_DIR: join(cwd, '.cache') },
      stdio: 'pipe',
    }),
  );
  return createFileRegistry(fromBinary(FileDescriptorSetSchema, image));
}

export function loadWithProtobufJs(schemas: Record<string, string>) {
  return inFolder(schemas, (folder) => {
    const paths = Object.keys(schemas).map((name) => join(folder, name));
    return new protobuf.Root().loadSync(paths, { keepCase: true }).resolveAll() as protobuf.Root;
  });
}
