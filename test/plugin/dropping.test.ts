// A bundle keeps only the generated code that its app reaches.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync, transformSync } from 'esbuild';
import { rollup } from 'rollup';
import { toHex } from '../support/bytes';
import { load, Workspace } from './workspace';

const workspace = new Workspace();
afterAll(() => workspace.remove());

const unused = Array.from(
  { length: 200 },
  (_, n) =>
    `message Unused${n} { optional Unused${(n + 1) % 200} next = 1; optional UnusedEnum e = 2; }`,
);
const input = workspace.schemas({
  'base.proto': 'syntax = "proto2"; message UnusedOpen { extensions 1 to 9; }',
  'all.proto': `syntax = "proto2"; import "base.proto";
    ${unused.join('\n')}
    enum UnusedEnum { UNUSED_A = 0; UNUSED_B = -1; }
    service UnusedService { rpc Call(Unused0) returns (stream Unused1); }
    extend UnusedOpen { optional UnusedEnum unused_extension = 1 [default = UNUSED_B]; }
    message UnusedBase { oneof subtype { UnusedSub UnusedSub = 1; } }
    message UnusedSub { optional int64 id = 1 [default = 5]; }
    enum Size { SMALL = 0; LARGE = 1; }
    message Shape { oneof subtype { Circle Circle = 1; Square Square = 2; } }
    message Circle { optional Size size = 1; }
    message Square { optional int32 side = 1; }`,
  'defaults.proto': `syntax = "proto2"; import "all.proto";
    message UnusedDefaults {
      optional UnusedEnum e = 1 [default = UNUSED_B];
      optional bytes b = 2 [default = "a"];
      optional double d = 3 [default = -inf];
    }
    message UnusedLimits { optional int32 most = 1 [default = 3]; }
    message Kept { optional int32 most = 1 [default = 3]; }`,
});

const esbuild = (options: object) => (app: string) =>
  buildSync({
    entryPoints: [app],
    bundle: true,
    write: false,
    format: 'esm',
    packages: 'external',
    ...options,
  }).outputFiles[0].text;

async function withRollup(app: string): Promise<string> {
  const bundle = await rollup({
    input: app,
    external: /^protocontract/,
    plugins: [{ name: 'types', transform: (code) => transformSync(code, { loader: 'ts' }).code }],
  });
  return (await bundle.generate({})).output[0].code;
}

describe.each([
  ['erasable', 'ts'],
  ['plain', 'ts'],
  ['js', 'js'],
])('syntax=%s', (syntax, ending) => {
  const out = workspace.generate(input, [
    `syntax=${syntax}`,
    `import_extension=${ending}`,
    'bigint_literals=false',
  ]);
  const app = join(out, 'app.js');
  writeFileSync(
    app,
    `export { Circle } from './all.${ending}'; export { Kept } from './defaults.${ending}';`,
  );
  const lowered = {
    target: 'es2020',
    minifySyntax: true,
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
  };

  test.each([
    ['esbuild', esbuild({})],
    ['esbuild for older hosts', esbuild(lowered)],
    ['Rollup', withRollup],
  ])('in %s', async (name, bundle) => {
    const code = await bundle(app);
    expect(code.match(/.*unused.*/gi)).toBeNull();
    writeFileSync(join(out, `${name}.cjs`), transformSync(code, { format: 'cjs' }).code);
    const { Circle, Kept } = load(out, `${name}.cjs`);
    const { Serializer } = jest.requireActual('protocontract');
    expect(toHex(Serializer.for(Circle).serialize({ size: 1 }))).toBe('0a 02 08 01');
    expect(Kept.defaults).toEqual({ most: 3 });
    // A subclass brings its base, and that its other subtypes.
    const square = Serializer.deserialize(
      Object.getPrototypeOf(Circle),
      Uint8Array.of(0x12, 2, 8, 7),
    );
    expect(square).toEqual({ side: 7 });
  });
});
