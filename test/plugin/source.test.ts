// What the plugin prints, its options, and how it fails.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Workspace } from './workspace';

const workspace = new Workspace();
afterAll(() => workspace.remove());

const input = workspace.schemas(join(__dirname, 'protos'));
const read = (folder: string, name: string) => readFileSync(join(folder, name), 'utf8');
const proto3 = (body: string) => `syntax = "proto3"; ${body}`;

describe('by default', () => {
  const out = workspace.generate(input);
  const order = read(out, 'shop/order.ts');

  test.each([
    '// The licence.\n',
    '// Stands apart.\n\n/**\n * What a customer bought.\n *\n * Matches **\\/*.order files.\n */\n',
    '  /**\n   * Given by the shop.\n   *\n   * Never zero.\n   */\n  @ProtoMember(1,',
    '  /** @deprecated */\n  @ProtoMember(2,',
    '  // How it was paid.\n\n  @ProtoMember(12,',
    '  /** Not yet paid. */\n  OPEN = 0,',
  ])('keeps the comment %j, once', (comment) => {
    expect(order.split(comment)).toHaveLength(2);
  });

  test('keeps reserved numbers and names', () => {
    expect(order).toContain("reserved: [100, [200, 299], 'old_name']");
  });

  test('imports a type from the file that declares it, under a free name', () => {
    expect(order).toContain("import { Line as common_Line, Money } from '../common/money.js';");
  });

  test('writes the well-known files that the classes import, and no others', () => {
    expect(existsSync(join(out, 'google/protobuf/struct.ts'))).toBe(true);
    expect(existsSync(join(out, 'google/protobuf/timestamp.ts'))).toBe(false);
  });

  test('writes a module for a file without types', () => {
    expect(read(out, 'common/all.ts')).toContain('export {};');
  });
});

describe('options', () => {
  test('well_known_types=messages, import_extension=none and dialect=standard', () => {
    const options = ['well_known_types=messages', 'import_extension=none', 'dialect=standard'];
    const out = workspace.generate(input, options);
    const order = read(out, 'shop/order.ts');
    expect(order).toContain("import { Timestamp } from '../google/protobuf/timestamp';");
    expect(order).toContain('@ProtoMember(1, () => Timestamp) at?: Timestamp | undefined;');
    expect(order).toContain('@ProtoMember(3, () => Int32Value) floor?: Int32Value | undefined;');
    expect(read(out, 'google/protobuf/timestamp.ts')).toContain("(2, 'int32') nanos = 0;");
    expect(read(out, 'net/shapes.ts')).toContain("{ oneof: 'subtype', name: 'Circle' }) circle?");
  });

  test('dialect=protobuf-net, for a schema that shows no sign of it', () => {
    const schema = `syntax = "proto2"; message A {
      optional int32 Id = 1 [default = 0]; optional int32 Gates = 2 [default = 4];
      optional int32 Floor = 3; optional string Name = 4; }`;
    const out = workspace.generate(workspace.schemas({ 'a.proto': schema }), [
      'dialect=protobuf-net',
    ]);
    expect(read(out, 'a.ts')).toContain(`@ProtoContract({ name: 'A', pureConstructor: true })
export class A {
  @ProtoMember(1, 'int32', { name: 'Id' }) id = 0;
  @ProtoMember(2, 'int32', { defaultValue: 4, name: 'Gates' }) gates = 4;
  @ProtoMember(3, 'int32', { optional: true, name: 'Floor' }) floor?: number | undefined;
  @ProtoMember(4, 'string', { name: 'Name' }) name?: string | undefined;
}`);
  });

  test.each([
    ['target=js', 'There is no option "target"'],
    ['dialect=google', 'Expected dialect to be one of auto, standard, protobuf-net, got "google"'],
  ])('refuses %s', (option, message) => {
    expect(() => workspace.generate(input, [option])).toThrow(message);
  });
});

test('refuses a field of another file that holds a subclass bare', () => {
  const schemas = workspace.schemas({
    'a.proto': proto3('message Base { oneof subtype { Sub Sub = 1; } } message Sub {}'),
    'b.proto': proto3('import "a.proto"; message User { Sub sub = 1; }'),
  });
  expect(() => workspace.generate(schemas)).toThrow('The field sub in b.proto holds Sub');
});

describe('started by hand', () => {
  const run = (args: string[], input = '') =>
    spawnSync(process.execPath, [workspace.plugin, ...args], { input, encoding: 'utf8' });

  test('explains itself', () => {
    const usage = expect.stringContaining('import_extension=js|ts|none');
    expect(run(['--help'])).toMatchObject({ status: 0, stdout: usage });
    expect(run(['a.proto'])).toMatchObject({ status: 2, stdout: '', stderr: usage });
  });

  test('refuses input that is no request', () => {
    const stderr = expect.stringMatching(/^protoc-gen-protocontract: Cannot deserialize .*\n$/);
    expect(run([], proto3(''))).toMatchObject({ status: 1, stdout: '', stderr });
  });
});
