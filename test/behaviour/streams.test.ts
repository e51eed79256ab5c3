import { once } from 'node:events';
import { PassThrough, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate as tick } from 'node:timers/promises';
import { DeserializeError, PrefixStyle, SerializeError } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { Address, Female, make, Person } from '../support/people';
import { chunksOf, collect } from '../support/streams';

const { None, Base128, Fixed32, Fixed32BigEndian } = PrefixStyle;

const people = [make(Person, { id: 1 }), new Person(), make(Person, { name: 'x'.repeat(130) })];
const [first, long] = ['08 01', `12 82 01 ${'78'.repeat(130)}`];
const framings = [
  ['Base128', Base128, 0, ['02', '00', '85 01']],
  ['Base128 with field 16', Base128, 16, ['82 01 02', '82 01 00', '82 01 85 01']],
  ['Fixed32', Fixed32, 0, ['02000000', '00000000', '85000000']],
  ['Fixed32BigEndian', Fixed32BigEndian, 7, ['00000002', '00000000', '00000085']],
] as const;

describeBackEnds('streams', (createModel) => {
  const model = createModel();

  describe.each(framings)('in %s', (_, style, field, prefixes) => {
    const frames = [first, '', long].map((body, index) => fromHex(prefixes[index] + body));
    const bytes = Buffer.concat(frames);
    const read = (source) => model.deserializeStream(Person, source, style, field);

    test('writes a chunk for each value', async () => {
      const chunks = await collect(model.serializeStream(people, style, field));
      expect(chunks.map(toHex)).toEqual(frames.map(toHex));
    });

    test('a cut at any byte gives the same messages', async () => {
      for (let cut = 0; cut <= bytes.length; cut++) {
        const halves = [bytes.subarray(0, cut), bytes.subarray(cut)];
        expect(await collect(read(halves))).toStrictEqual(people);
        expect(await collect(read(chunksOf(bytes, cut + 1)))).toStrictEqual(people);
      }
    });

    test('yields a message before it asks for the byte after it', async () => {
      let pulled = 0;
      const source = (function* () {
        for (const byte of bytes) yield (pulled++, Buffer.of(byte));
      })();
      const items = read(source);
      let end = 0;
      for (const frame of frames) {
        await items.next();
        expect(pulled).toBe((end += frame.length));
      }
    });

    test('an end in mid-frame says what is missing, after the whole messages', async () => {
      const offset = frames[0].length + frames[1].length;
      for (let missing = 1; missing < frames[2].length; missing++) {
        const items = read(chunksOf(bytes.subarray(0, -missing), 5));
        expect([(await items.next()).value, (await items.next()).value]).toEqual(
          people.slice(0, 2),
        );
        const atLeast = style === PrefixStyle.Base128 ? 1 : missing - 133;
        const part =
          missing > 133
            ? `inside a length prefix: ${atLeast} or more bytes`
            : ` ${missing} of its 133 bytes`;
        const message = expect.stringContaining(part);
        await expect(items.next()).rejects.toMatchObject({ code: 'TRUNCATED', offset, message });
      }
    });

    test('an empty source holds no message', async () => {
      expect(await collect(read([Buffer.of()]))).toEqual([]);
    });
  });

  test('with no prefix, the whole source is one message', async () => {
    const source = chunksOf(fromHex('08 01 12 01 41'), 2);
    expect(await collect(model.deserializeStream(Person, source, None))).toEqual([
      make(Person, { id: 1, name: 'A' }),
    ]);
    expect((await collect(model.serializeStream([people[0]], None))).map(toHex)).toEqual([first]);
    await expect(collect(model.serializeStream(people, None))).rejects.toThrow('only one message');
  });

  const twoFrames = fromHex('02 08 01 02 08 02');
  const webStream = (cancel?: () => void) =>
    new ReadableStream({
      start(controller) {
        for (const chunk of chunksOf(twoFrames, 2)) controller.enqueue(chunk);
        if (!cancel) controller.close();
      },
      cancel,
    });
  const idsOf = async (source) =>
    (await collect(model.deserializeStream(Person, source, Base128))).map(({ id }) => id);

  test.each([
    ['a Node stream', () => Readable.from(chunksOf(twoFrames, 2))],
    ['a web stream', webStream],
    ['a web stream that is not iterable', () => ({ getReader: () => webStream().getReader() })],
    ['whole bytes', () => twoFrames],
    ['ArrayBuffers', () => [Uint8Array.from(twoFrames).buffer]],
    [
      'a source that reuses its chunk',
      function* () {
        const reused = Buffer.alloc(2);
        for (const chunk of chunksOf(twoFrames, 2)) yield reused.fill(chunk);
      },
    ],
  ])('reads %s', async (_, source) => {
    expect(await idsOf(source())).toEqual([1, 2]);
  });

  test('leaving the loop destroys a Node stream, and cancels and unlocks a web stream', async () => {
    const node = new PassThrough();
    node.write(twoFrames);
    const cancel = jest.fn();
    const web = webStream(cancel);
    for (const source of [node, web]) {
      for await (const { id } of model.deserializeStream(Person, source, Base128)) if (id) break;
    }
    expect([node.destroyed, web.locked, cancel.mock.calls.length]).toEqual([true, false, 1]);
  });

  test('a bad message releases the source, and has its offset in the whole stream', async () => {
    const source = new PassThrough();
    const items = model.deserializeStream(Person, source, Base128);
    source.write(fromHex('02 08 01'));
    await items.next();
    source.write(fromHex('05 1a 03 0a 01 ff'));
    const expected = { code: 'INVALID_UTF8', path: 'Person.address.line1', offset: 8 };
    await expect(items.next()).rejects.toMatchObject(expected);
    expect(source.destroyed).toBe(true);
  });

  test('an error of the source passes unchanged', async () => {
    const error = new Error('connection reset');
    await expect(idsOf(new ReadableStream({ pull: (to) => to.error(error) }))).rejects.toBe(error);
    await expect(idsOf(new PassThrough().destroy(error))).rejects.toBe(error);
  });

  test.each([
    ['a string', 'AggB', 'Decode text first'],
    ['chunks of text', ['AggB'], 'Decode text first'],
    ['a Blob', new Blob([]), 'arrayBuffer()'],
    ['nothing', undefined, 'got undefined'],
  ])('refuses %s', async (_, source, text) => {
    await expect(idsOf(source)).rejects.toThrow(DeserializeError);
    await expect(idsOf(source)).rejects.toThrow(text);
  });

  test('refuses a length over maxMessageSize without waiting for the bytes', async () => {
    const small = createModel({ maxMessageSize: 100 });
    for (const [style, bytes] of [
      [Base128, Buffer.of(101)],
      [None, Buffer.alloc(101)],
    ] as const) {
      const source = new PassThrough();
      source.write(bytes);
      const next = small.deserializeStream(Person, source, style).next();
      await expect(next).rejects.toMatchObject({ code: 'MAX_MESSAGE_SIZE' });
    }
  });

  test('allocates nothing for a length that has not arrived', async () => {
    const before = process.memoryUsage().arrayBuffers;
    let growth = Infinity;
    const source = (function* () {
      yield* [fromHex('00 00 00 10'), fromHex('08 01')];
      growth = process.memoryUsage().arrayBuffers - before;
    })();
    const next = model.deserializeStream(Person, source, Fixed32).next();
    await expect(next).rejects.toMatchObject({ code: 'TRUNCATED' });
    expect(growth).toBeLessThan(2 ** 24);
  });

  const mixed = fromHex('0a 02 08 01  1a 01 ff  12 03 0a 01 41  0a 04 5a 02 08 07');

  test('skips frames of other field numbers', async () => {
    const items = model.deserializeStream(Address, chunksOf(mixed, 1), Base128, 2);
    expect(await collect(items)).toStrictEqual([make(Address, { line1: 'A' })]);
  });

  test('chooses the type of a mixed stream by field number', async () => {
    const items = model.deserializeMixedStream({ 1: Person, 2: Address }, chunksOf(mixed, 1));
    expect(await collect(items)).toStrictEqual([
      { fieldNumber: 1, value: make(Person, { id: 1 }) },
      { fieldNumber: 2, value: make(Address, { line1: 'A' }) },
      { fieldNumber: 1, value: make(Female, { rank: 7 }) },
    ]);
  });

  test('a mixed stream names the type at fault, and refuses a key that is no field number', async () => {
    const read = (types, bytes = mixed) => collect(model.deserializeMixedStream(types, bytes));
    await expect(read({ 1: Person, 3: Address })).rejects.toMatchObject({ path: 'Address' });
    await expect(read({ 1: Person }, mixed.subarray(0, 6))).rejects.toMatchObject({
      path: 'a stream',
    });
    for (const key of [0, 1.5, 'person']) {
      await expect(read({ [key]: Person })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
    }
  });

  test('writing waits for a slow reader, and stops its source when the reader fails', async () => {
    let made = 0;
    let isReleased = false;
    const values = (async function* () {
      try {
        for (; made < 1000; made++) yield people[0];
      } finally {
        isReleased = true;
      }
    })();
    const stalled = new Writable({ highWaterMark: 9, write: () => void stalled.emit('wrote') });
    const done = pipeline(model.serializeStream(values, Base128), stalled);
    await once(stalled, 'wrote');
    await tick();
    expect(made).toBeLessThan(4);
    stalled.destroy(new Error('gone'));
    await expect(done).rejects.toThrow('gone');
    await tick();
    expect(isReleased).toBe(true);
  });

  test('writing refuses a bad value with its path, and values that are no iterable', async () => {
    const write = (values) => collect(model.serializeStream(values, Base128));
    await expect(write([make(Person, { id: 0.5 })])).rejects.toMatchObject({ path: 'Person.id' });
    await expect(write(people[0])).rejects.toThrow(SerializeError);
  });

  test('for(type) streams plain objects and scalars', async () => {
    const { serializeStream, deserializeStream } = model.for('int32');
    const chunks = await collect(serializeStream(Readable.from([5, 0]), Base128, 3));
    expect(chunks.map(toHex)).toEqual(['1a 02 08 05', '1a 02 08 00']);
    expect(await collect(deserializeStream(chunks, Base128, 3))).toEqual([5, 0]);
    const plain = await collect(model.for(Person).serializeStream([{ id: 1 }], Base128));
    expect(plain.map(toHex)).toEqual(['02 08 01']);
  });
});
