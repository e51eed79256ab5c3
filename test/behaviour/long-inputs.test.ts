// A long input is read several bytes at a time, and one reader serves call after call.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { ProtoAfterDeserialization, ProtoContract, ProtoMember } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex } from '../support/bytes';
import { thrownBy } from '../support/errors';

@ProtoContract()
class Mixed {
  @ProtoMember(1, ['uint32'], { isPacked: true }) uint32: number[] = [];
  @ProtoMember(2, ['sint32'], { isPacked: true }) sint32: number[] = [];
  @ProtoMember(3, ['int64'], { isPacked: true }) int64: bigint[] = [];
  @ProtoMember(4, ['string']) texts: string[] = [];
  @ProtoMember(5, 'float') float = 0;
  @ProtoMember(6, 'double') double = 0;
  @ProtoMember(7, 'fixed32') fixed32 = 0;
  @ProtoMember(8, 'sfixed32') sfixed32 = 0;
}

/** Starts with an unknown field, which makes the input long. */
const long = () => new BinaryWriter().tag(15, WireType.LengthDelimited).bytes(new Uint8Array(600));

describeBackEnds('a long input', (createModel) => {
  const model = createModel();
  // The view does not start at the start of its buffer.
  const read = (bytes: Uint8Array) =>
    model.deserialize(Mixed, Buffer.from([0, ...bytes]).subarray(1));

  test.each([
    [1, 'uint32', (size: number) => size],
    [2, 'sint32', (size: number) => (size % 2 ? -(size + 1) / 2 : size / 2)],
    [3, 'int64', BigInt],
  ] as const)('gives field %i, of %s, with every order of sizes at its end', (number, type, of) => {
    const sizes = [127, 128, 16_383, 16_384, 2 ** 31];
    for (let order = 0; order < 2 * sizes.length ** 3; order++) {
      const last = [1, 5, 25].map((step) => sizes[Math.floor(order / step) % 5]);
      const values = [0, 300, 1, 2, 5000, 9000, 3, ...(order < 125 ? [] : [4]), ...last].map(
        (size) => of(size),
      );
      const writer = long().tag(number, WireType.LengthDelimited).fork();
      for (const value of values) writer[type](value as number);
      writer.join();
      if (order % 2) writer.tag(7, WireType.Bit32).fixed32(1);
      expect(read(writer.finish())[type]).toEqual(values);
    }
  });

  test('does not finish the last number of a list with the bytes after it', () => {
    const list = fromHex('0a 0c 8101 01 02 03 04 05 06 07 08 09 81  3d 01000000');
    expect(thrownBy(() => read(long().raw(list).finish()))).toMatchObject({
      code: 'TRUNCATED',
      path: 'Mixed.uint32[10]',
    });
  });

  test('gives text with a character beyond ASCII at any place, and refuses a stray byte there', () => {
    for (let length = 0; length < 14; length++) {
      for (let at = 0; at <= length; at++) {
        const around = (middle: string) => 'a'.repeat(at) + middle + 'b'.repeat(length - at);
        const texts = ['', 'é', '語', '😀'].map(around);
        const writer = long();
        for (const text of texts) writer.tag(4, WireType.LengthDelimited).string(text);
        expect(read(writer.finish()).texts).toEqual(texts);
        const stray = long()
          .tag(4, WireType.LengthDelimited)
          .bytes(Buffer.from(around('é'), 'latin1'));
        expect(thrownBy(() => read(stray.finish()))).toMatchObject({ code: 'INVALID_UTF8' });
      }
    }
  });

  test('gives numbers of a fixed size', () => {
    const writer = long().tag(5, WireType.Bit32).float(-1.5).tag(6, WireType.Bit64).double(0.1);
    writer
      .tag(7, WireType.Bit32)
      .fixed32(2 ** 32 - 2)
      .tag(8, WireType.Bit32)
      .sfixed32(-2);
    expect(read(writer.finish())).toMatchObject({
      float: -1.5,
      double: 0.1,
      fixed32: 2 ** 32 - 2,
      sfixed32: -2,
    });
  });

  test.each([
    ['a varint of ten bytes', '70 ffffffffffffffffff01', undefined],
    ['a varint beyond 64 bits', '70 ffffffffffffffffff02', 'MALFORMED'],
    ['a cut varint', '70 ffff', 'TRUNCATED'],
    ['a field that ends the message', '72 02 0000', undefined],
    ['a field that is a byte short', '72 03 0000', 'TRUNCATED'],
    ['a longer one that is a byte short', `72 8101 ${'00'.repeat(128)}`, 'TRUNCATED'],
    ['a cut fixed32', '75 000000', 'TRUNCATED'],
    ['a cut fixed64', '71 00000000000000', 'TRUNCATED'],
    ['field 0', '02 01 00', 'MALFORMED'],
  ])('checks what it skips: %s', (_, hex, code) => {
    const attempt = () => read(long().raw(fromHex(hex)).finish());
    if (code) expect(thrownBy(attempt)).toMatchObject({ code });
    else expect(attempt()).toEqual(new Mixed());
  });
});

describeBackEnds('one read', (createModel) => {
  const textsOf = (text: string) => long().tag(4, WireType.LengthDelimited).string(text).finish();

  test('is not disturbed by a callback that reads another message, or fails to', () => {
    const model = createModel();
    @ProtoContract()
    class Inner {
      other?: Mixed;
      @ProtoAfterDeserialization()
      readAnother() {
        thrownBy(() => model.deserialize(Mixed, fromHex('22 05')));
        this.other = model.deserialize(Mixed, textsOf('from the callback'));
      }
    }
    @ProtoContract()
    class Outer {
      @ProtoMember(1, Inner) inner?: Inner;
      @ProtoMember(4, 'string') text = '';
    }
    for (const text of ['the first message', 'the other message']) {
      const outer = model.deserialize(Outer, Buffer.concat([fromHex('0a 00'), textsOf(text)]));
      expect(outer).toMatchObject({ text, inner: { other: { texts: ['from the callback'] } } });
    }
  });

  test('lets go of its input', async () => {
    setFlagsFromString('--expose-gc');
    const readAndDrop = () => {
      const input = textsOf('long enough for a window').slice();
      createModel().deserialize(Mixed, input);
      return new WeakRef(input.buffer);
    };
    const buffer = readAndDrop();
    await new Promise(setImmediate);
    runInNewContext('gc')();
    expect(buffer.deref()).toBeUndefined();
  });
});

describeBackEnds('a long packed list of sint64', (createModel) => {
  test('is read as protobuf-es wrote it, at each change of length', () => {
    class Steps {}
    const model = createModel();
    model.add(Steps).add(1, 'steps', ['sint64'], { isPacked: true });
    for (const bits of [13, 63]) {
      const edges = Array.from({ length: bits }, (_, bit) => 1n << BigInt(bit));
      const steps = edges.flatMap((edge) => [edge - 1n, -edge, edge, 1n - edge]);
      steps.push(...steps, ...steps, ...steps, ...steps, ...steps, ...steps, ...steps);
      const writer = new BinaryWriter().tag(1, 2).fork();
      for (const step of steps) writer.sint64(step);
      expect(model.deserialize(Steps, writer.join().finish()).steps).toEqual(steps);
    }
  });
});

describeBackEnds('a packed list of floating-point numbers', (createModel) => {
  describe.each(['double', 'float'] as const)('of type %s', (type) => {
    class Samples {}
    const model = createModel({ dialect: 'standard' });
    model.add(Samples).add(1, 'values', [type], { isPacked: true });
    const { serialize } = model.for(Samples);

    test.each([-0, NaN, -Infinity, 3.4e38])('is written as by protobuf-es around %p', (odd) => {
      const values = [0.5, -2, odd, 7];
      const writer = new BinaryWriter().tag(1, 2).fork();
      for (const value of values) writer[type](value);
      expect([...serialize({ values })]).toEqual([...writer.join().finish()]);
    });

    test('names an item that is no number', () => {
      expect(() => serialize({ values: [1, 2, '3'] })).toThrow('Samples.values[2]');
    });
  });
});
