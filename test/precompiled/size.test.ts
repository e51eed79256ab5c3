import { gzipSync } from 'node:zlib';
import { transformSync } from 'esbuild';
import { defineContract } from 'protocontract';
import { toHex } from '../support/bytes';
import { precompile } from '../support/precompiled';

/** Each class holds up to seven of those before it, so no two neighbours have as many constants. */
function declareMany(count: number) {
  const types: (new () => object)[] = [];
  for (let index = 0; index < count; index++) {
    const type = class {};
    const meta = defineContract(type).add(1, 'id', 'int32').add(2, 'name', 'string');
    for (const [at, held] of types.slice(0, index % 8).entries())
      meta.add(3 + at, `part${at}`, at % 2 ? [held] : held);
    types.push(type);
  }
  return types;
}

const sizeOf = (text: string) =>
  gzipSync(transformSync(text, { minify: true, format: 'esm' }).code).length;

test('the padding of a large module makes it smaller, and changes no bytes', () => {
  const types = declareMany(16);
  const { text, load } = precompile(undefined, types);
  expect(sizeOf(text)).toBeLessThan(0.8 * sizeOf(text.replace(/let \$0.*/g, '')));
  expect(
    toHex(
      load()
        .for(types[1])
        .serialize({ part0: { id: 1 } }),
    ),
  ).toBe('1a 02 08 01');
});

test('only a module with subtypes imports their reader', () => {
  const [Base] = declareMany(1);
  expect(precompile(undefined, [Base]).text).not.toContain('hierarchyReader');
  defineContract(Base).addSubType(10, class extends Base {});
  expect(precompile(undefined, [Base]).text).toContain('hierarchyReader');
});
