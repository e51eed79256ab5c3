// Extensions that another file declares, against @bufbuild/protobuf and buf.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as peer from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { RuntimeTypeModel, Serializer, setExtension } from 'protocontract';
import { fromJson, fromJsonString, toJson, toJsonString } from 'protocontract/json';
import { Workspace } from '../plugin/workspace';
import { buf } from '../support/buf';
import { fromHex, toHex } from '../support/bytes';
import { thrownBy } from '../support/errors';

const workspace = new Workspace();
afterAll(() => workspace.remove());

const input = workspace.schemas({
  'base.proto': `syntax = "proto2"; package p; import "google/protobuf/any.proto";
    message Base {
      optional string id = 1; repeated Base parts = 2; optional google.protobuf.Any any = 3;
      extensions 100 to 199;
    }
    message Other { extensions 100 to 199; }`,
  'more.proto': `syntax = "proto2"; package q; import "base.proto";
    import "google/protobuf/any.proto"; import "google/protobuf/struct.proto";
    import "google/protobuf/timestamp.proto"; import "google/protobuf/wrappers.proto";
    enum Level { LOW = 5; HIGH = 6; }
    extend p.Base {
      optional sint32 max_volume = 100 [default = 11];
      repeated int64 marks = 101 [packed = true];
      repeated Level peaks = 102;
      optional google.protobuf.Timestamp seen = 103;
      optional group Block = 104 { optional int32 width = 1; }
      optional p.Base inner = 105;
      optional google.protobuf.Value anything = 106;
      optional google.protobuf.Any packed = 107;
      optional bytes blob = 108;
      optional google.protobuf.Int32Value wrapped = 109;
      optional Level level = 110;
    }
    message Scope { extend p.Other { optional string note = 100; } }`,
});
const [{ Base, Other }, more] = workspace.bundle(workspace.generate(input), ['base', 'more']);
const extensions = Object.values(more).filter((each) => each.declaration);
const options = { extensions, types: [Base, Other] };
const registry = peer.createFileRegistry(
  peer.fromBinary(FileDescriptorSetSchema, buf(['build', input, '-o', '-'])),
);
const schema = registry.getMessage('p.Base')!;
const peerBytes = (json) => peer.toBinary(schema, peer.fromJson(schema, json, { registry }));
const anyOf = (name: string, json: object) => ({ '@type': `type.googleapis.com/${name}`, ...json });

const CASES = {
  scalars: { id: 'a', '[q.max_volume]': 0, '[q.blob]': 'AQI=', '[q.level]': 'HIGH' },
  lists: { '[q.marks]': ['1', '-9007199254740993'], '[q.peaks]': ['HIGH', 'LOW'] },
  'a group': { '[q.block]': { width: 3 } },
  'well-known types': {
    '[q.seen]': '1970-01-01T00:01:00Z',
    '[q.anything]': null,
    '[q.wrapped]': 0,
  },
  depth: { parts: [{ '[q.inner]': { '[q.inner]': { '[q.max_volume]': -1 } } }] },
  'one number in two messages': {
    any: anyOf('p.Other', { '[q.Scope.note]': 'n' }),
    '[q.max_volume]': 2,
  },
  'Anys in Anys': {
    any: anyOf('p.Base', {
      '[q.packed]': anyOf('p.Base', { any: anyOf('p.Base', { '[q.blob]': 'AAAA'.repeat(500) }) }),
    }),
  },
};

test.each(Object.entries(CASES))('%s have the bytes and the JSON of protobuf-es', (_, json) => {
  const bytes = peerBytes(json);
  const text = JSON.stringify(json);
  for (const read of [fromJson(Base, json, options), fromJsonString(Base, text, options)]) {
    expect(toHex(Serializer.serialize(read))).toBe(toHex(bytes));
  }
  const value = Serializer.deserialize(Base, bytes);
  const expected = peer.toJson(schema, peer.fromBinary(schema, bytes), { registry });
  expect(toJson(Base, value, options)).toEqual(expected);
  expect(JSON.parse(toJsonString(Base, value, { ...options, protoNames: true }))).toEqual(expected);
});

test('buf reads what is written', () => {
  const json = { ...CASES.scalars, ...CASES.lists, ...CASES.depth };
  const file = join(workspace.folder, 'base.json');
  writeFileSync(file, toJsonString(Base, fromJson(Base, json, options), options));
  const bytes = buf(['convert', input, '--type=p.Base', `--from=${file}`, '--to=-#format=binpb']);
  expect(toJson(Base, Serializer.deserialize(Base, bytes), options)).toEqual(json);
});

test('the value is there for get, with every digit of the text', () => {
  const base = fromJsonString(Base, '{"[q.marks]":[9007199254740993]}', options);
  expect(more.marks.get(base)).toEqual([9007199254740993n]);
});

test('null, an empty list and a skipped name leave no field', () => {
  const json = { '[q.max_volume]': null, '[q.marks]': [], '[q.level]': 'NONE', '[q.gone]': 1 };
  const base = fromJson(Base, json, { extensions, ignoreUnknownFields: true });
  expect(toHex(Serializer.serialize(base))).toBe('');
});

test('occurrences merge, and the other unknown fields stay unknown', () => {
  // Field 101 twice, field 100 with the wire type of a string, and field 150.
  const base = Serializer.deserialize(Base, fromHex('a8 06 01 a2 06 00 a8 06 02 b0 09 07'));
  expect(toJson(Base, base, options)).toEqual({ '[q.marks]': ['1', '2'] });
  const json = toJson(Base, base, { extensions, keepUnknownFields: true });
  expect(json).toEqual({ '[q.marks]': ['1', '2'], $unknown: { Base: 'ogYAsAkH' } });
  const bytes = Serializer.serialize(fromJson(Base, json, options));
  expect(toHex(bytes)).toBe('aa 06 02 01 02 a2 06 00 b0 09 07');
});

describe('errors', () => {
  const reading = (json, given?) => thrownBy(() => fromJson(Base, json, given));

  test.each([undefined, { extensions: [] }, { extensions: [more.marks] }])(
    'name the option for an extension that is not listed (%#)',
    (given) => {
      expect(reading({ parts: [{ '[q.blob]': '' }] }, given).message).toBe(
        'Cannot deserialize Base.parts[0]: Base has no extension "[q.blob]". List it in the extensions option',
      );
    },
  );

  test('tell a slip, and an extension of another message', () => {
    expect(reading({ '[q.maxVolume]': 1 }, options).message).toContain('mean "[q.max_volume]"?');
    expect(reading({ '[q.Scope.note]': '' }, options).message).toContain('another class, Other');
  });

  test('have the extension in their path', () => {
    const json = { '[q.inner]': { '[q.marks]': [1, 'x'] } };
    expect(reading(json, options).path).toBe('Base[q.inner][q.marks][1]');
    const base = new Base();
    setExtension(base, 105, 'bytes', fromHex('0a 05'));
    expect(thrownBy(() => toJson(Base, base, options))).toMatchObject({
      code: 'TRUNCATED',
      path: 'Base[q.inner].id',
    });
  });

  test('refuse a list that is wrong', () => {
    const { get, set } = more.marks;
    expect(reading({}, { extensions: [{ get, set }] }).message).toContain('generate it again');
    const twins = [more.marks, { ...more.marks, name: 'q.twin' }];
    const base = fromJson(Base, CASES.lists, options);
    expect(thrownBy(() => toJson(Base, base, { extensions: twins })).message).toContain(
      'List only one',
    );
    expect(toJson(Base, base, { extensions: [more.marks, more.marks] })).toEqual({
      '[q.marks]': CASES.lists['[q.marks]'],
    });
  });

  test('hold the limits through extensions', () => {
    let json: object = { '[q.blob]': 'AAAA'.repeat(1000) };
    for (let level = 0; level < 20; level++) json = { '[q.inner]': json };
    const base = fromJson(Base, json, options);
    const limited = (limits) => ({ extensions, model: RuntimeTypeModel.create(limits) });
    expect(reading(json, limited({ maxDepth: 10 })).code).toBe('MAX_DEPTH');
    expect(thrownBy(() => toJson(Base, base, limited({ maxDepth: 10 }))).code).toBe('MAX_DEPTH');
    const small = limited({ maxMemory: 30_000 });
    expect(thrownBy(() => toJson(Base, base, small)).code).toBe('MAX_MEMORY');
  });
});
