// Hosts that lack something, or have something already: the bundled library in a context of its own.
import { join } from 'node:path';
import { createContext, runInContext } from 'node:vm';
import { buildSync } from 'esbuild';
import { BACK_ENDS } from './support/back-ends';
import { ROOT } from './support/root';

const bundle = (path: string) =>
  buildSync({
    entryPoints: [path],
    bundle: true,
    write: false,
    globalName: 'library',
    target: 'es2022',
  }).outputFiles[0].text;
const LIBRARY = bundle(join(ROOT, 'src/index.ts'));

/** A host with nothing but the language: no Buffer, TextDecoder or TextEncoder. */
function host(before = '') {
  const context = createContext({});
  runInContext(before + LIBRARY, context);
  return (body: string, argument?: unknown) =>
    runInContext(`(argument) => { ${body} }`, context)(argument);
}

describe.each(BACK_ENDS)('a bare host (%s)', (compile) => {
  const run = host();
  run(`globalThis.model = library.RuntimeTypeModel.create({ compile: argument })`, compile);

  test.each(['a', 'é', '日', '😀'])('carries long text of %s', (char) => {
    const text = `\ufeff\ufffd${char.repeat(20_000)}`;
    const bytes = run(`return model.for('string').serialize(argument)`, text);
    expect(Buffer.from(bytes).subarray(4).equals(Buffer.from(text))).toBe(true);
    expect(run(`return model.deserialize('string', argument)`, bytes)).toBe(text);
  });

  test('refuses long text that is not UTF-8', () => {
    const bytes = Uint8Array.of(0x0a, 100, ...Array(99).fill(97), 0xff);
    expect(() => run(`model.deserialize('string', argument)`, bytes)).toThrow('not valid UTF-8');
  });

  test('gives every result and every bytes value exactly its own buffer', () => {
    const results = run(`
      const { serialize, deserialize, serializeWithLengthPrefix, serializeItems, serializeRecord } = model.for(['bytes']);
      const value = [0, 3, 100, 5000].map((size) => new Uint8Array(size).fill(7));
      const small = value.slice(0, 2);
      return [serialize([]), serialize(small), serialize(value), serializeWithLengthPrefix(small, 1),
        serializeItems([small], 1), serializeRecord(small), ...deserialize(serialize(value))];`);
    expect(new Set(results.map((bytes) => bytes.buffer)).size).toBe(10);
    for (const bytes of results) expect(bytes.buffer.byteLength).toBe(bytes.length);
  });
});

describe('where eval is refused after start-up', () => {
  const start = (compile) => {
    const run = host();
    run(
      `globalThis.model = library.RuntimeTypeModel.create({ compile: argument });
       globalThis.Late = class Late { id = 1; };
       library.defineContract(Late).add(1, 'id', 'int32');
       class Early {}
       library.defineContract(Early);
       model.deepClone(new Early());
       globalThis.Function = function () { throw new EvalError('refused'); };`,
      compile,
    );
    return () => run('return model.deepClone(new Late()).id');
  };

  test("'auto' falls back", () => expect(start('auto')()).toBe(1));

  test("'generated' says so", () => {
    expect(start('generated')).toThrow(expect.objectContaining({ code: 'EVAL_REFUSED' }));
  });
});

test("an application's metadata polyfill is left alone, and serves inference", () => {
  const polyfill = bundle(require.resolve('@abraham/reflection'));
  const run = host(
    `${polyfill}; const before = Reflect.getMetadata; class Old {}; Reflect.defineMetadata('key', 1, Old);`,
  );
  expect(
    run(`return [Reflect.getMetadata === before, Reflect.getMetadata('key', Old)].join()`),
  ).toBe('true,1');
  const bytes = run(`class Named { name = 'a'; }
    Reflect.metadata('design:type', String)(Named.prototype, 'name');
    library.defineContract(Named).add(1, 'name');
    return library.Serializer.serialize(new Named()).join()`);
  expect(bytes).toBe('10,1,97');
});

describe('two copies of the package', () => {
  const run = host(`${LIBRARY}; const other = library;`);
  const family = `class Pet { name = 'a'; } class Dog extends Pet {}
    other.defineContract(Pet).add(1, 'name', 'string');
    library.ProtoSubType(10)(Dog);`;

  test.each([
    `${family} library.Serializer.serialize(new Dog())`,
    `${family} other.Serializer.serialize(new Dog())`,
    `${family} other.Serializer.deserialize(Pet, new Uint8Array([82, 0]))`,
    `library.Serializer.for(other.setOf('string')).serialize(new Set())`,
  ])('are named as the cause: %#', (body) => {
    expect(() => run(body)).toThrow(
      expect.objectContaining({
        name: 'ModelError',
        message: expect.stringContaining('Two copies'),
      }),
    );
  });

  test('each serve their own classes', () => {
    expect(
      run(`class Own { id = 1; } other.defineContract(Own).add(1, 'id', 'int32');
      return other.Serializer.serialize(new Own()).join()`),
    ).toBe('8,1');
  });
});
