import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { buildSync } from 'esbuild';
import { recordOf } from 'protocontract';
import { fromJsonString, jsonValue } from 'protocontract/json';
import { thrownBy } from '../support/errors';
import { ROOT } from '../support/root';

const type = recordOf(['string']);
const TEXT = '{"é":["日本😀"]}';

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const utf32 = (text: string) =>
  Buffer.from(Uint32Array.from([...text], (char) => char.codePointAt(0)!).buffer);

const ENCODINGS = {
  text: (text) => text,
  'UTF-8': (text) => Buffer.from(text),
  'an ArrayBuffer': (text) => Uint8Array.from(Buffer.from(text)).buffer,
  'UTF-16LE': utf16,
  'UTF-16BE': (text) => utf16(text).swap16(),
  'UTF-32LE': utf32,
  'UTF-32BE': (text) => utf32(text).swap32(),
};

test.each(Object.entries(ENCODINGS))('reads %s, with a byte-order mark or without', (_, encode) => {
  for (const mark of ['', '\ufeff']) {
    expect(fromJsonString(type, encode(`${mark}${TEXT}\r\n`))).toEqual(JSON.parse(TEXT));
    expect(fromJsonString('int32', encode(`${mark}7`))).toBe(7);
  }
});

test.each([
  [Buffer.from('{"é":[]}', 'latin1'), 'INVALID_UTF8', 'Save it as UTF-8'],
  [utf16(TEXT).subarray(0, -1), 'MALFORMED', 'starts as UTF-16'],
  [{}, 'INVALID_ARGUMENT', 'For parsed JSON, call fromJson'],
  ['', 'TRUNCATED', 'expected a value, but the text ends'],
  ['{"a":["b', 'TRUNCATED', 'map.a[0]: expected the rest of a string'],
  [
    '{\n  "a": ["b",]\n}',
    'MALFORMED',
    'map.a[1]: expected a value, got "]\\n}" (line 2, column 13)',
  ],
  ['{"a":["C:\\x"]}', 'MALFORMED', 'expected an escape'],
  ['{} {}', 'MALFORMED', 'expected the end of the text'],
  ['{"a":[],"a":["b"]}', 'MALFORMED', 'the key "a" appears twice'],
  ['{"a" :[],"\\u0061"\n:[]}', 'MALFORMED', 'the key "a" appears twice'],
])('refuses %p', (input, code, part) => {
  expect(thrownBy(() => fromJsonString(type, input as string))).toMatchObject({
    name: 'DeserializeError',
    code,
    message: expect.stringContaining(part),
  });
});

test('the exact parser takes and refuses what JSON.parse does', () => {
  const outcomeOf = (parse) => {
    try {
      return parse();
    } catch (error) {
      return /SyntaxError|DeserializeError/.test(`${error}`) ? 'refused' : error;
    }
  };
  const edits = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom(...' \t\n"\\,:[]{}-+.e0u', ''));
  const check = (json, [at, cut, inserted]) => {
    const pos = at % json.length;
    // What looks like one more key sends the text to the exact parser.
    const text = `[" :",${json.slice(0, pos)}${inserted}${json.slice(pos + cut)}]`;
    let isInfinite = false;
    const expected = outcomeOf(() =>
      JSON.parse(
        text,
        (_, value) => (
          (isInfinite ||= Math.abs(typeof value === 'number' ? value : 0) === Infinity),
          value
        ),
      ),
    );
    expect(outcomeOf(() => fromJsonString(jsonValue, text))).toEqual(
      isInfinite ? 'refused' : expected,
    );
  };
  fc.assert(fc.property(fc.json({ maxDepth: 3 }), edits, check), { seed: 1, numRuns: 1500 });
});

test('it works with no Buffer, no TextDecoder and no eval', () => {
  const contents = `
    import { defineContract } from 'protocontract';
    import { fromJsonString, toJsonString } from 'protocontract/json';
    class File {}
    defineContract(File).add(1, 'data', 'bytes');
    const file = fromJsonString(File, Uint8Array.from('{"data":"-_8"}', (char) => char.charCodeAt(0)));
    report([...file.data].join(), toJsonString(File, file));`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: ROOT },
    tsconfig: `${ROOT}/tsconfig.json`,
    bundle: true,
    write: false,
  });
  const report = jest.fn();
  runInNewContext(
    outputFiles[0].text,
    { report, atob, btoa },
    { contextCodeGeneration: { strings: false } },
  );
  expect(report).toHaveBeenCalledWith('251,255', '{"data":"+/8="}');
});
