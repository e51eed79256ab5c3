// enum_prefix, jstype and map_imports, against @bufbuild/protobuf.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createFileRegistry, fromBinary, fromJson, toBinary } from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { Serializer } from 'protocontract';
import { fromJson as read, toJson } from 'protocontract/json';
import { getProto } from 'protocontract/schema';
import { buf } from '../support/buf';
import { toHex } from '../support/bytes';
import { load, Workspace } from './workspace';

const workspace = new Workspace();
afterAll(() => workspace.remove());

const input = workspace.schemas({
  'state.proto': `syntax = "proto3"; package ship;
    enum ShipState { SHIP_STATE_UNSPECIFIED = 0; SHIP_STATE_SENT = 1; }
    enum HTTPVersion { HTTP_VERSION_OLD = 0; HTTP_VERSION_NEW = 1; }
    enum Digit { DIGIT_NONE = 0; DIGIT_1 = 1; }
    enum Mixed { MIXED_A = 0; OTHER = 1; }
    enum Twice { option allow_alias = true; TWICE_A = 0; Twice_A = 0; }
    enum Odd { ODD_NaN = 0; }`,
  'parcel.proto': `syntax = "proto3"; package ship; import "state.proto"; import "google/protobuf/empty.proto";
    message Parcel {
      enum Size { SIZE_SMALL = 0; SIZE_LARGE = 1; }
      ShipState state = 1;
      map<string, Size> sizes = 2;
      int64 id = 3 [jstype = JS_STRING];
      repeated fixed64 weights = 4 [jstype = JS_NUMBER];
      uint64 plain = 5 [jstype = JS_NORMAL];
      google.protobuf.Empty nothing = 6;
    }`,
});
const json = {
  state: 'SHIP_STATE_SENT',
  sizes: { a: 'SIZE_LARGE' },
  id: '-5',
  weights: ['7'],
  plain: '9',
};
const registry = createFileRegistry(
  fromBinary(FileDescriptorSetSchema, buf(['build', input, '-o', '-'])),
);
const schema = registry.getMessage('ship.Parcel')!;
const hex = toHex(toBinary(schema, fromJson(schema, json)));
const [usual] = workspace.bundle(workspace.generate(input), ['parcel']);

test('by default, names are whole and jstype is ignored', () => {
  expect(usual.Parcel_Size.SIZE_LARGE).toBe(1);
  expect(read(usual.Parcel, json)).toMatchObject({ id: -5n, weights: [7n] });
});

describe.each([
  ['decorators', 'standard'],
  ['erasable', 'erasable'],
] as const)('enum_prefix=strip and jstype=true, with syntax=%s', (syntax, compiler) => {
  let parcel, state;
  beforeAll(() => {
    const options = ['enum_prefix=strip', 'jstype=true', `syntax=${syntax}`];
    const out = workspace.compile(workspace.generate(input, options), compiler);
    [parcel, state] = ['parcel', 'state'].map((name) => load(out, name));
  }, 180_000);

  test('shorten the names of an enum only if all stay valid and distinct', () => {
    expect(state).toMatchObject({
      ShipState: { UNSPECIFIED: 0, SENT: 1 },
      HTTPVersion: { NEW: 1 },
      Digit: { DIGIT_NONE: 0 },
      Mixed: { MIXED_A: 0 },
      Twice: { TWICE_A: 0, Twice_A: 0 },
      Odd: { ODD_NaN: 0 },
    });
    expect(parcel.Parcel_Size.LARGE).toBe(1);
  });

  test('keep the bytes, the JSON and the schema', () => {
    const value = read(parcel.Parcel, json);
    expect(value).toMatchObject({ state: 1, id: '-5', weights: [7], plain: 9n });
    expect(toHex(Serializer.serialize(value))).toBe(hex);
    expect(toJson(parcel.Parcel, value)).toEqual(json);
    expect(getProto(parcel.Parcel)).toBe(getProto(usual.Parcel));
  });
});

describe('map_imports', () => {
  test('takes classes from a package, and does not write them', () => {
    const mappings = [
      'map_imports=st*.proto:@shop/contracts',
      'map_imports=google/:@shop/contracts',
    ];
    const out = workspace.generate(input, [...mappings, 'map_imports=protobuf-net/:other']);
    expect(readdirSync(out)).toEqual(['parcel.ts']);
    expect(readFileSync(join(out, 'parcel.ts'), 'utf8')).toContain(
      "from '@shop/contracts/state.js';",
    );
    cpSync(workspace.generate(input, ['syntax=js']), join(out, 'node_modules/@shop/contracts'), {
      recursive: true,
    });
    const [{ Parcel }] = workspace.bundle(out, ['parcel']);
    expect(toHex(Serializer.serialize(read(Parcel, json)))).toBe(hex);
  });

  test.each(['state.proto', 'state.proto:../other'])('refuses %s', (setting) => {
    expect(() => workspace.generate(input, [`map_imports=${setting}`])).toThrow('PATTERN:PACKAGE');
  });
});
