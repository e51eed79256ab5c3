// JSON and schemas on a host with nothing but the language: no Buffer, TextDecoder, atob or btoa.
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';
import { ROOT } from '../support/root';

const contents = ['json', 'schema'].map((name) => `export * from './${name}/index.ts';`).join('');
const [{ text }] = buildSync({
  stdin: { contents, resolveDir: join(ROOT, 'src') },
  bundle: true,
  write: false,
  globalName: 'library',
  target: 'es2022',
}).outputFiles;
const { explain, fromJson, toJson } = runInNewContext(`${text}; library`);

test.each([0, 1, 2, 3, 4, 5, 256, 30_001])('%d bytes have the base64 that Node gives', (length) => {
  const bytes = Buffer.from(Array.from({ length }, (_, index) => 255 - index * 7));
  expect(toJson('bytes', bytes)).toBe(bytes.toString('base64'));
  for (const alphabet of ['base64', 'base64url'] as const) {
    const read = fromJson('bytes', bytes.toString(alphabet));
    expect(Buffer.from(read.buffer).equals(bytes)).toBe(true);
  }
});

test('explain tells text from other bytes', () => {
  const { fields } = explain('int32', Uint8Array.of(0x12, 2, 0xc3, 0xa9, 0x1a, 2, 0xc3, 0xff));
  expect(fields.map(({ type }) => type).join()).toBe('string,bytes');
  expect(fields[0].value).toBe('é');
});
