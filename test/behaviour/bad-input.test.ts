import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { mapOf, PrefixStyle, recordOf } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';
import { Female, make, Person } from '../support/people';

const ada = make(Person, { id: 1, name: 'Ada' });
const hex = '08 01 12 03 41 64 61';
const bytes = fromHex(hex);

describeBackEnds('bad input', (createModel) => {
  const model = createModel();
  const errorFor = (input) => thrownBy(() => model.deserialize(Person, input));

  test.each([
    ['08', 'TRUNCATED', 'Person.id', 1],
    ['08 01 12 05 41', 'TRUNCATED', 'Person.name', 3],
    ['1a 02 0a 05 41 41 41 41 41', 'TRUNCATED', 'Person.address.line1', 3],
    ['7b 08 01', 'TRUNCATED', 'Person', 3],
    ['08 ff ff ff ff ff ff ff ff ff 02', 'MALFORMED', 'Person.id', 1],
    ['08 01 80 80 80 80 10', 'MALFORMED', 'Person', 2],
    ['08 01 00 01', 'MALFORMED', 'Person', 2],
    ['08 01 7e', 'MALFORMED', 'Person', 2],
    ['7b 74', 'MALFORMED', 'Person', 1],
    ['08 01 10 01', 'WRONG_WIRE_TYPE', 'Person.name', 2],
    ['12 02 c0 80', 'INVALID_UTF8', 'Person.name', 2],
    ['12 03 ed a0 80', 'INVALID_UTF8', 'Person.name', 2],
    ['0a 02 ff ff', 'WRONG_WIRE_TYPE', 'Person.id', 0],
  ])('%s is %s at %s, with no false hint', (input, code, path, offset) => {
    const error = errorFor(fromHex(input));
    expect(error).toMatchObject({ name: 'DeserializeError', code, path, offset });
    expect(error.message).not.toContain('looks like');
  });

  test.each([
    ['gzip', gzipSync(bytes)],
    ['JSON text', Buffer.from(JSON.stringify(ada))],
    ['JSON text', Buffer.from(`\ufeff${JSON.stringify([ada], null, 2)}`)],
    ['base64 text', Buffer.from(`${bytes.toString('base64')}\n`)],
    ['base64 text', Buffer.from(Buffer.alloc(210, bytes).toString('base64url'))],
    ['a message with zero padding', Buffer.concat([bytes], 64)],
    ['a message behind a Base128 length prefix', fromHex(`07 ${hex}`)],
    ['a message behind a Base128 length prefix', fromHex(`0a 07 ${hex} 0a 07 ${hex}`)],
    ['a message behind a Fixed32 length prefix', fromHex(`07 00 00 00 ${hex}`)],
    ['a message behind a Fixed32BigEndian length prefix', fromHex(`00 00 00 07 ${hex}`)],
    ['a gRPC frame', fromHex('00 00 00 00 02 08 01')],
    ['a gRPC frame', fromHex(`00 00000000  00 00000007 ${hex}  80 00000002 0d 0a`)],
    [
      'a gRPC frame: remove the 5 bytes before each message, and decompress',
      fromHex('01 00000003 1f 8b 08'),
    ],
    ["a message with Confluent's header: remove its first 6", fromHex(`00 00000001 00 ${hex}`)],
    ["a message with Confluent's header: remove its first 6", fromHex(`00 00000008 00 ${hex}`)],
    ["a message with Confluent's header: remove its first 7", fromHex(`00 000186a1 02 04 ${hex}`)],
    ['hex text', Buffer.from(bytes.toString('hex'))],
    ['hex text', Buffer.from('0A-03-41-64-61\n')],
    ['hex text', Buffer.from(Buffer.alloc(70, fromHex('1203416461')).toString('hex') + '0801')],
    ['text with a byte-order mark', fromHex(`ef bb bf ${hex}`)],
    ['UTF-16 text', Buffer.from(`\ufeff${bytes.toString('latin1')}\r\n`, 'utf16le')],
    ['UTF-16 text', Buffer.from(`\ufeff${hex}`, 'utf16le').swap16()],
    ['UTF-16 text', Buffer.from(bytes.toString('base64'), 'utf16le')],
  ])('says when the input looks like %s', (hint, input) => {
    expect(errorFor(input).message).toContain(`looks like ${hint}`);
    const frame = Buffer.concat([Buffer.of(0, 0, input.length >> 8, input.length), input]);
    const read = () =>
      model.deserializeWithLengthPrefix(Person, frame, PrefixStyle.Fixed32BigEndian);
    expect(thrownBy(read).message).toContain(`looks like ${hint}`);
  });

  test.each([
    ['zeros', Buffer.alloc(4)],
    ['a gRPC frame that is cut short', fromHex('00 00 00 00 07 08 01 12')],
    ['zeros before a frame', fromHex('00 00 02 08 01')],
    ['zeros inside a sub-message', fromHex('1a 02 00 00')],
    ['a word', Buffer.from('Unauthorized')],
    ['undefined', Buffer.from('undefined')],
    ['a guid', Buffer.from('00112233-4455-6677-8899-aabbccddeeff')],
  ])('gives no hint for %s', (_, input) => {
    expect(errorFor(input).message).not.toContain('looks like');
  });

  test('gives no hint for a whole message of another class, even an empty one', () => {
    for (const input of [Buffer.alloc(0), bytes]) {
      const error = thrownBy(() => model.deserialize(Female, input));
      expect(error.code).toBe('UNEXPECTED_SUBTYPE');
      expect(error.message).not.toContain('looks like');
    }
  });

  const padded = () => Uint8Array.of(0xff, ...bytes, 0xff).buffer;
  const shared = new SharedArrayBuffer(bytes.length);
  new Uint8Array(shared).set(bytes);

  test.each([
    ['a view at an offset', new Uint8Array(padded(), 1, 7)],
    ['a DataView', new DataView(padded(), 1, 7)],
    ['an Int8Array', new Int8Array(padded(), 1, 7)],
    ['an ArrayBuffer', padded().slice(1, 8)],
    ['a SharedArrayBuffer', shared],
    ['a view of another realm', runInNewContext(`Uint8Array.of(9, ${[...bytes]}).subarray(1)`)],
    ['an ArrayBuffer of another realm', runInNewContext(`Uint8Array.of(${[...bytes]}).buffer`)],
  ])('reads %s', (_, input) => {
    expect(model.deserialize(Person, input)).toStrictEqual(ada);
  });

  test.each([
    ['a string', 'CAE=', "Buffer.from(text, 'base64')"],
    ['a Blob', new Blob([bytes]), 'await input.arrayBuffer()'],
    ['an array', [8, 1], 'expected a Buffer'],
    ['null', null, 'expected a Buffer'],
  ])('says what to pass in place of %s', (_, input, fix) => {
    const message = expect.stringContaining(fix);
    expect(errorFor(input)).toMatchObject({ code: 'INVALID_ARGUMENT', message });
  });

  test.each(['__proto__', 'constructor', 'toString'])('%s is an ordinary map key', (key) => {
    const entry = toHex(
      Buffer.of(10, key.length + 6, 10, key.length, ...Buffer.from(key), 0x12, 2, 8, 1),
    );
    const record = holderOf(createModel(), recordOf(Person));
    const value = record.read(entry);
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
    expect(Object.entries(value)).toEqual([[key, make(Person, { id: 1 })]]);
    expect(record.write(value)).toBe(entry);
    expect(holderOf(createModel(), mapOf('string', Person)).read(entry).get(key).id).toBe(1);
  });

  test.each(['"]; throw 1; //', "'); throw 1; //", '`${1}`', '*/ \\', 'a\nb\u2028', '__proto__'])(
    'the name %j is data',
    (name) => {
      const own = createModel();
      class Named {}
      Object.defineProperty(Named, 'name', { value: name });
      own.add(Named, false).add(1, name as never, 'int32' as never);
      const value = own.deserialize(Named, fromHex('08 05'));
      expect(Object.getPrototypeOf(value)).toBe(Named.prototype);
      expect(Object.entries(value)).toEqual([[name, 5]]);
      expect(toHex(own.serialize(value))).toBe('08 05');
      expect(thrownBy(() => own.deserialize(Named, fromHex('08'))).path).toContain(name);
    },
  );

  test.each(['\ufeff', '\0', '\u{1f600}', '\ufffd'])('%j survives at every length', (special) => {
    const { serialize, deserialize } = model.for('string');
    const lengths = [...Array(200).keys(), 5460, 16_379, 16_380, 16_381, 16_382, 16_383, 70_000];
    for (const length of lengths) {
      const filler = 'a'.repeat(length);
      for (const text of [special + filler, filler + special, special.repeat(length + 1)]) {
        const [written, utf8] = [serialize(text), Buffer.from(text)];
        expect(written.subarray(-utf8.length).equals(utf8)).toBe(true);
        expect(deserialize(written)).toBe(text);
      }
    }
  });

  test('a message that fails halfway leaves nothing in the next, nor changes the last', () => {
    for (const size of [1, 200, 5000, 100_000]) {
      const before = model.serialize(ada);
      const bad = make(Person, { name: 'S'.repeat(size), address: { line1: 5 as never } });
      expect(thrownBy(() => model.serialize(bad)).path).toBe('Person.address.line1');
      expect(errorFor(fromHex('1a 02 0a 05')).code).toBe('TRUNCATED');
      const frame = model.serializeWithLengthPrefix(ada, PrefixStyle.Fixed32);
      expect([before, model.serialize(ada), frame].map(toHex)).toEqual([
        hex,
        hex,
        `07 00 00 00 ${hex}`,
      ]);
      expect(model.deserialize(Person, bytes)).toStrictEqual(ada);
    }
  });

  test('works from inside a getter and a setter, even when the inner call fails', () => {
    const own = createModel();
    class Envelope {
      id = 7;
      person?: Person;
      get packed() {
        thrownBy(() => own.serialize(make(Person, { id: 1, name: 5 as never })));
        return own.serialize(ada);
      }
      set packed(value: Uint8Array) {
        thrownBy(() => own.deserialize(Person, fromHex('08')));
        this.person = own.deserialize(Person, value);
      }
      last = 9;
    }
    own
      .add(Envelope, false)
      .add(1, 'id', 'int32')
      .add(2, 'packed', 'bytes')
      .add(3, 'last', 'int32');
    const expected = `08 07 12 07 ${hex} 18 09`;
    expect(toHex(own.serialize(new Envelope()))).toBe(expected);
    expect(own.deserialize(Envelope, fromHex(expected))).toMatchObject({ person: ada, last: 9 });
  });

  test('an error of a getter passes unchanged', () => {
    const error = new RangeError('mine');
    const person = Object.defineProperty(new Person(), 'name', {
      get: () => {
        throw error;
      },
    });
    expect(thrownBy(() => model.serialize(person))).toBe(error);
    expect(toHex(model.serialize(ada))).toBe(hex);
  });
});
