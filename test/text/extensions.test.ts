// Extensions that another file declares. The text is protoc's, and buf gives the bytes.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { RuntimeTypeModel, Serializer } from 'protocontract';
import { fromText, toText } from 'protocontract/text';
import { Workspace } from '../plugin/workspace';
import { buf } from '../support/buf';
import { fromHex, toHex } from '../support/bytes';
import { thrownBy } from '../support/errors';

const workspace = new Workspace();
afterAll(() => workspace.remove());

const input = workspace.schemas({
  'base.proto': `syntax = "proto2"; package p; import "google/protobuf/any.proto";
    message Base {
      optional string id = 1; optional google.protobuf.Any any = 3; optional bool last = 200;
      extensions 100 to 199;
    }
    message Other { extensions 100 to 199; }`,
  'more.proto': `syntax = "proto2"; package q; import "base.proto";
    import "google/protobuf/timestamp.proto";
    enum Level { LOW = 5; HIGH = 6; }
    extend p.Base {
      optional sint32 max_volume = 100 [default = 11];
      repeated int64 marks = 101 [packed = true];
      repeated Level peaks = 102;
      optional google.protobuf.Timestamp seen = 103;
      optional group Block = 104 { optional int32 width = 1; }
      optional p.Base inner = 105;
    }
    message Scope { extend p.Other { optional string note = 100; } }`,
});
const [{ Base, Other }, more] = workspace.bundle(workspace.generate(input), ['base', 'more']);
const extensions = Object.values(more).filter((each) => each.declaration);
const options = { extensions, types: [Other] };

const TEXT = `id: "a"
any {
  [type.googleapis.com/p.Other] {
    [q.Scope.note]: "n"
  }
}
[q.max_volume]: 0
[q.marks]: 1
[q.marks]: -9007199254740993
[q.peaks]: HIGH
[q.peaks]: LOW
[q.seen] {
  seconds: 60
  nanos: 1
}
[q.block] {
  width: 3
}
[q.inner] {
  [q.inner] {
    [q.max_volume]: -1
  }
  last: false
}
last: true
`;

function convert(from: string, content: string | Uint8Array, to: string) {
  const file = join(workspace.folder, `message.${from}`);
  writeFileSync(file, content);
  return buf(['convert', input, '--type=p.Base', `--from=${file}`, `--to=-#format=${to}`]);
}

test('are written by name in the place of their numbers, and read, at any depth', () => {
  const bytes = convert('txtpb', TEXT, 'binpb');
  expect(toText(Base, Serializer.deserialize(Base, bytes), options)).toBe(TEXT);
  const base = fromText(Base, TEXT, options);
  const asJson = (each) => JSON.parse(`${convert('binpb', each, 'json')}`);
  expect(asJson(Serializer.serialize(base))).toEqual(asJson(bytes));
  expect(more.marks.get(base)).toEqual([1n, -9007199254740993n]);
  expect(more.maxVolume.get(more.inner.get(more.inner.get(base)))).toBe(-1);
});

test('occurrences merge, and the other unknown fields stay unknown', () => {
  // Field 105 twice, field 100 twice, field 100 with the wire type of a string, and field 150.
  const hex = 'ca06 02 0a00  ca06 03 c00c01  a006 02  a006 04  a206 00  b009 07';
  const base = Serializer.deserialize(Base, fromHex(hex));
  const named = '[q.max_volume]: 2\n[q.inner] {\n  id: ""\n  last: true\n}\n';
  expect(toText(Base, base, options)).toBe(`${named}100: ""\n150: 7\n`);
  expect(toText(Base, base, { extensions, keepUnknownFields: false })).toBe(named);
});

test('damaged bytes in one are an error with its path', () => {
  const base = Serializer.deserialize(Base, fromHex('ca06 01 0a'));
  expect(thrownBy(() => toText(Base, base, options)).path).toContain('Base.[q.inner]');
});

test.each([
  ['[q.max_volume]: 1', undefined, 'List it in the extensions option'],
  ['[q.max_volum]: 1', extensions, 'did you mean "[q.max_volume]"?'],
  ['[q.Scope.note]: ""', extensions, 'extends another class, Other'],
  ['[q.max_volume]: 1 [q.max_volume]: 2', extensions, '[q.max_volume] appears twice'],
  ['[q.inner] { [q.peaks]: HIHG }', extensions, 'Did you mean "HIGH"? (line 1, column 24)'],
])('refuses %j', (text, extensions, part) => {
  expect(thrownBy(() => fromText(Base, text, { extensions })).message).toContain(part);
});

test('one that is not listed can be skipped', () => {
  const base = fromText(Base, '[q.inner] { id: "a" } id: "b"', { ignoreUnknownFields: true });
  expect(toHex(Serializer.serialize(base))).toBe('0a 01 62');
});

test('they count towards maxDepth in both directions', () => {
  const text = `${'[q.inner] {'.repeat(5)}${'}'.repeat(5)}`;
  const limited = { extensions, model: RuntimeTypeModel.create({ maxDepth: 4 }) };
  expect(thrownBy(() => fromText(Base, text, limited)).code).toBe('MAX_DEPTH');
  expect(thrownBy(() => toText(Base, fromText(Base, text, options), limited)).code).toBe(
    'MAX_DEPTH',
  );
});
