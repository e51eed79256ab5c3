import { isUtf8 } from 'node:buffer';
import protobuf from 'protobufjs';
import { describeBackEnds } from '../support/back-ends';
import { holderOf } from '../support/holder';

const asField = (payload: Uint8Array) =>
  protobuf.Writer.create().uint32(10).bytes(payload).finish();

describeBackEnds('text', (createModel) => {
  const model = createModel();
  const { Holder } = holderOf(model, ['string']);
  const write = (value: string[]) => model.serialize(Object.assign(new Holder(), { value }));
  const read = (bytes: Uint8Array) => model.deserialize(Holder, bytes).value;

  test.each(['\x7f', '\x80', 'Ā', '€', '😀', '\ud800', '\udc00'])(
    '%j at each place of each length',
    (odd) => {
      const texts: string[] = [];
      for (let length = 0; length < 70; length++) {
        const plain = 'abcdefghijklmnopqrstuvwxyz'.repeat(3).slice(0, length);
        for (let at = 0; at <= length; at++)
          texts.push(plain.slice(0, at) + odd + plain.slice(at), plain.slice(at));
      }
      const encoded = texts.map((text) => Buffer.from(text));
      const bytes = Buffer.concat(encoded.map(asField));
      expect(write(texts).equals(bytes)).toBe(true);
      expect(read(bytes)).toEqual(encoded.map(String));
    },
  );

  test('every character, in one long string', () => {
    const codePoints = Array.from({ length: 0x110000 - 0x80 }, (_, index) => index + 0x80);
    const text = codePoints
      .map((code) => (code >> 11 === 0x1b ? '' : String.fromCodePoint(code)))
      .join('');
    const bytes = asField(Buffer.from(text));
    expect(write([text]).equals(bytes)).toBe(true);
    expect(read(bytes)[0] === text).toBe(true);
  });

  test.each([
    ['short', ''],
    ['long', 'я'.repeat(40)],
  ])('a %s string is refused exactly when Node finds it invalid', (_, before) => {
    const leads = [
      0x80, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xe1, 0xed, 0xef, 0xf0, 0xf1, 0xf4, 0xf5, 0xff,
    ];
    const seconds = [0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0];
    const tails = [
      [],
      [0x7f],
      [0xbd],
      [0xc0],
      [0x80, 0x7f],
      [0xbf, 0xbf],
      [0x80, 0xc0],
      [0x80, 0x80, 0x80],
    ];
    const sequences = leads.flatMap((lead) => [
      [lead],
      ...seconds.flatMap((second) => tails.map((tail) => [lead, second, ...tail])),
    ]);
    const outcomeOf = (payload: Buffer) => {
      try {
        // The unknown field behind the string starts with a byte that could continue a character.
        return read(Buffer.concat([asField(payload), Buffer.of(0x80, 1, 0)]))[0];
      } catch (error) {
        return error.code;
      }
    };
    const payloads = sequences.map((sequence) =>
      Buffer.concat([Buffer.from(before), Buffer.from(sequence)]),
    );
    expect(payloads.map(outcomeOf)).toEqual(
      payloads.map((payload) => (isUtf8(payload) ? `${payload}` : 'INVALID_UTF8')),
    );
  });
});
