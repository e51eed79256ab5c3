import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { setImmediate as tick } from 'node:timers/promises';
import { defineContract, PrefixStyle } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { Female, make, Person } from '../support/people';
import { seededRandom } from '../support/random';
import { headerFor, recordOfBody } from '../support/records';
import { chunksOf, collect } from '../support/streams';

// Made from the specification with Python's zlib. Stored logs depend on it: never regenerate it.
const fixture = readFileSync(join(__dirname, '../fixtures/records-v1.hex'), 'utf8');
const records = fixture.trim().split('\n').map(fromHex);
const log = Buffer.concat(records);
const people = [
  make(Person, { id: 1, name: 'Ada' }),
  new Person(),
  make(Female, { id: 2, rank: 7 }),
  make(Person, { id: 3, name: 'x'.repeat(130) }),
];
const offsetOf = (index: number) => Buffer.concat(records.slice(0, index)).length;

describeBackEnds('records', (createModel) => {
  const model = createModel();
  const blobs = model.for('bytes');

  async function recover(source, reader: Pick<typeof blobs, 'deserializeRecords'> | null = null) {
    const damage: { offset: number; length: number }[] = [];
    const options = { onDamage: (range) => damage.push(range) };
    const items: AsyncIterable<unknown> = (reader ?? model.for(Person)).deserializeRecords(
      source,
      options,
    );
    return { values: await collect(items), damage };
  }

  test('writes and reads the pinned fixture', async () => {
    expect(people.map((each) => toHex(model.serializeRecord(each)))).toEqual(records.map(toHex));
    for (let size = 1; size <= log.length; size++) {
      const values = await collect(model.deserializeRecords(Person, chunksOf(log, size)));
      expect(values).toStrictEqual(people);
    }
  });

  test('an undamaged log is ordinary frames of field 1', () => {
    expect([...model.deserializeItems(Person, log, PrefixStyle.Base128, 1)]).toStrictEqual(people);
  });

  test('checksums agree with zlib at any length and alignment', async () => {
    const random = seededRandom(1);
    const sizes = [...Array.from({ length: 530 }, (_, index) => 2030 + index), 4090, 70_000];
    const values = sizes.map((size) => Buffer.alloc(size).map(() => random(256)));
    const expected = values.map((value) =>
      recordOfBody(blobs.serializeWithLengthPrefix(value, PrefixStyle.Base128, 1)),
    );
    const bytes = Buffer.concat(expected);
    expect(Buffer.concat(values.map(blobs.serializeRecord)).equals(bytes)).toBe(true);
    const read = await collect(blobs.deserializeRecords(chunksOf(bytes, 777)));
    expect(Buffer.concat(read).equals(Buffer.concat(values))).toBe(true);
  });

  test('any change of one byte loses exactly its record', async () => {
    for (const index of [0, 1, 2]) {
      const [offset, { length }] = [offsetOf(index), records[index]];
      const values = people.slice(0, 3).filter((_, other) => other !== index);
      const outcomes = new Map<string, unknown>();
      for (let at = offset; at < offset + length; at++) {
        for (let change = 1; change < 256; change++) {
          const bytes = Buffer.from(log.subarray(0, offsetOf(3)));
          bytes[at] ^= change;
          const outcome = await recover(bytes);
          outcomes.set(JSON.stringify(outcome), outcome);
        }
      }
      expect([...outcomes.values()]).toEqual([{ values, damage: [{ offset, length }] }]);
    }
  });

  test('a write torn at any byte loses only itself, with or without later appends', async () => {
    for (const [index, record] of records.entries()) {
      for (let length = 1; length < record.length; length++) {
        const offset = offsetOf(index);
        const torn = log.subarray(0, offset + length);
        const [values, damage] = [people.slice(0, index), [{ offset, length }]];
        expect(await recover(torn)).toEqual({ values, damage });
        const appended = chunksOf(Buffer.concat([torn, log]), 7);
        expect(await recover(appended)).toEqual({ values: [...values, ...people], damage });
      }
    }
  });

  test('a log that has lost its start gives the records after the cut', async () => {
    for (let cut = 0; cut < log.length; cut++) {
      const values = people.filter((_, index) => offsetOf(index) >= cut);
      expect((await recover(log.subarray(cut))).values).toEqual(values);
    }
  });

  test('a byte lost or inserted inside a record loses only that record', async () => {
    const offset = offsetOf(2);
    const values = [people[0], people[1], people[3]];
    for (let at = offset + 1; at < offsetOf(3); at++) {
      for (const [rest, change] of [
        [[log.subarray(at + 1)], -1],
        [[Buffer.of(0x99), log.subarray(at)], 1],
      ] as const) {
        const damage = [{ offset, length: records[2].length + change }];
        expect(await recover([log.subarray(0, at), ...rest])).toEqual({ values, damage });
      }
    }
  });

  test('keeps a record whose first bytes happen to complete the torn one before it', async () => {
    const next = blobs.serializeRecord(Buffer.of(1));
    for (let shared = 1; shared < 16; shared++) {
      const value = next.subarray(0, shared);
      const bytes = Buffer.concat([blobs.serializeRecord(value).subarray(0, -shared), next]);
      const expected = { values: [value, Buffer.of(1)], damage: [] };
      expect(await recover(chunksOf(bytes, 1), blobs)).toEqual(expected);
    }
  });

  test.each([1, 2, 3])('recovers a large log from random damage, seed %i', async (seed) => {
    const random = seededRandom(seed);
    const noise = (size: number) => Buffer.from(Buffer.alloc(size).map(() => random(256)));
    const parts: Buffer[] = [];
    const kept: string[] = [];
    const damage: { offset: number; length: number }[] = [];
    let offset = 0;
    const add = (part: Buffer, isLost: boolean) => {
      const last = damage.at(-1);
      if (isLost && last && last.offset + last.length === offset) last.length += part.length;
      else if (isLost) damage.push({ offset, length: part.length });
      parts.push(part);
      offset += part.length;
    };
    for (let index = 0; index < 1500; index++) {
      // The fixed last byte is one that no record starts with, so that each loss is certain.
      const value = Buffer.concat([noise(random(random(8) ? 60 : 9000)), Buffer.of(1)]);
      const record = Buffer.from(blobs.serializeRecord(value));
      const at = 1 + random(record.length - 2);
      const kind = random(16);
      if (kind === 0) record[at] ^= 1 + random(255);
      if (kind === 0) add(record, true);
      else if (kind === 1) add(record.subarray(0, at), true);
      else if (kind === 2)
        add(Buffer.concat([record.subarray(0, at), noise(9), record.subarray(at)]), true);
      else if (kind === 3) add(random(2) ? noise(at) : Buffer.alloc(at), true);
      else {
        add(record, false);
        kept.push(value.toString('hex'));
      }
    }
    const bytes = Buffer.concat(parts);
    for (const source of [bytes, chunksOf(bytes, 1000)]) {
      const outcome = await recover(source, blobs);
      expect(outcome.values.map((value) => (value as Buffer).toString('hex'))).toEqual(kept);
      expect(outcome.damage).toEqual(damage);
    }
  });

  test('a damaged length does not hold up the next record of a live source', async () => {
    const source = new PassThrough();
    source.write(Buffer.from(records[0]).fill(1, 6, 7));
    source.write(records[2]);
    const items = model.deserializeRecords(Person, source, { onDamage() {} });
    expect((await items.next()).value).toEqual(people[2]);
    await items.return!();
    expect(source.destroyed).toBe(true);
  });

  test('finds records behind many headers that claim long bodies', async () => {
    const size = 2 ** 16;
    const headers = Buffer.alloc(size, headerFor(Buffer.of(), { length: size / 2 }));
    const values = [Buffer.alloc(5000, 1), Buffer.alloc(size, 2)];
    const bytes = Buffer.concat([headers, ...values.map(blobs.serializeRecord)]);
    const damage = [{ offset: 0, length: size }];
    expect(await recover(chunksOf(bytes, 999), blobs)).toEqual({ values, damage });
  });

  test('without onDamage, damage throws after the records before it', async () => {
    for (const tail of [Buffer.from(records[2]).fill(9, 20, 21), records[2].subarray(0, 5)]) {
      const items = model.deserializeRecords(Person, [records[0], tail]);
      expect((await items.next()).value).toEqual(people[0]);
      const expected = { name: 'DeserializeError', code: 'DAMAGED_RECORD', offset: offsetOf(1) };
      await expect(items.next()).rejects.toMatchObject(expected);
    }
  });

  test('onDamage is awaited before the next record, and its error passes unchanged', async () => {
    const error = new Error('stop');
    const onDamage = () => tick().then(() => Promise.reject(error));
    const items = model.deserializeRecords(Person, [Buffer.of(1), log], { onDamage });
    await expect(items.next()).rejects.toBe(error);
  });

  test.each([
    ['of a later version', recordOfBody(fromHex('0a 00'), { version: 2 }), 'UNSUPPORTED_VERSION'],
    ['with no body', recordOfBody(fromHex('')), 'MALFORMED'],
    ['of another field', recordOfBody(fromHex('12 00')), 'MALFORMED'],
    ['of two frames', recordOfBody(fromHex('0a 00 0a 00')), 'MALFORMED'],
    ['of another type', recordOfBody(fromHex('0a 02 10 01')), 'WRONG_WIRE_TYPE'],
    ['over maxMessageSize', headerFor(fromHex(''), { length: 2 ** 31 }), 'MAX_MESSAGE_SIZE'],
  ])('a record %s is an error, not damage', async (_, record, code) => {
    await expect(recover([log, record, log])).rejects.toMatchObject({ code });
  });

  describe('onUnreadable', () => {
    test.each([
      ['of a later version', recordOfBody(fromHex('0a 00'), { version: 2 }), 'UNSUPPORTED_VERSION'],
      ['of two frames', recordOfBody(fromHex('0a 00 0a 00')), 'MALFORMED'],
      ['of another type', recordOfBody(fromHex('0a 02 10 01')), 'WRONG_WIRE_TYPE'],
      ['that ends inside a field', recordOfBody(fromHex('0a 02 12 05')), 'TRUNCATED'],
    ])('gets a record %s, in its turn, and reading goes on', async (_, record, code) => {
      const bytes = Buffer.concat([records[0], Buffer.of(1), record, records[2]]);
      const startOffset = 2 ** 40;
      const offset = startOffset + records[0].length + 1;
      const { length } = record;
      const error = await collect(
        model.deserializeRecords(Person, record, { startOffset: offset }),
      ).catch((thrown) => thrown);
      expect(error.code).toBe(code);
      expect(error.offset).toBeGreaterThanOrEqual(offset);
      for (const source of [bytes, chunksOf(bytes, 1)]) {
        const seen: unknown[] = [];
        const note = async (range) => seen.push(await tick(range));
        const options = { onDamage: note, onUnreadable: note, startOffset };
        for await (const each of model.deserializeRecords(Person, source, options)) seen.push(each);
        const damage = { offset: offset - 1, length: 1 };
        expect(seen).toEqual([people[0], damage, { offset, length, error }, people[2]]);
      }
    });

    test('does not hide damage, and its own error stops the read', async () => {
      const error = new Error('stop');
      const onUnreadable = () => Promise.reject(error);
      const read = (source) => collect(model.deserializeRecords(Person, source, { onUnreadable }));
      await expect(read([Buffer.of(1), log])).rejects.toMatchObject({ code: 'DAMAGED_RECORD' });
      await expect(read(recordOfBody(fromHex('')))).rejects.toBe(error);
    });

    test("does not hide a bug in the reader's own code", async () => {
      const error = new TypeError('a bug');
      class Buggy {
        wake() {
          throw error;
        }
      }
      defineContract(Buggy).setCallbacks({ afterDeserialization: 'wake' });
      const items = model.deserializeRecords(Buggy, log, { onUnreadable() {} });
      await expect(collect(items)).rejects.toBe(error);
    });
  });

  describe('offsets', () => {
    async function readFrom(bytes: Uint8Array, start: number, size: number, base = 0) {
      const seen: { offset: number; end?: number }[] = [];
      const note = ({ offset, length }) => seen.push({ offset, length } as never);
      const options = { onDamage: note, onUnreadable: note, startOffset: base + start };
      const source = chunksOf(bytes.subarray(start), size);
      const items = blobs.deserializeRecords(source, { ...options, offsets: true });
      for await (const item of items) seen.push(item);
      return seen;
    }

    test('are those of each record', async () => {
      const located = people.map((value, index) => ({
        value,
        offset: offsetOf(index),
        end: offsetOf(index + 1),
      }));
      const items = model.deserializeRecords(Person, log, { offsets: true });
      expect(await collect(items)).toStrictEqual(located);
    });

    test.each([1, 7, Infinity])('let a reader resume, in chunks of %p', async (size) => {
      const next = blobs.serializeRecord(Buffer.of(1));
      const torn = Array.from({ length: 15 }, (_, index) => index + 1).flatMap((shared) => [
        blobs.serializeRecord(next.subarray(0, shared)).subarray(0, -shared),
        next,
        next.subarray(0, shared),
        blobs.serializeRecord(Buffer.of(0xfa)),
      ]);
      const large = blobs.serializeRecord(Buffer.alloc(2100, 1));
      const bytes = Buffer.concat([large, records[0], ...torn, next.subarray(0, 17)]);
      const base = 2 ** 40 + 3;
      const whole = await readFrom(bytes, 0, Infinity, base);
      expect(whole.filter(({ end }) => end)).toHaveLength(46);
      expect(await readFrom(bytes, 0, size, base)).toEqual(whole);
      for (const [index, { end }] of whole.entries()) {
        if (end)
          expect(await readFrom(bytes, end - base, size, base)).toEqual(whole.slice(index + 1));
      }
    });

    test('do not hold up a live record that ends as a header starts', async () => {
      const source = new PassThrough();
      source.write(blobs.serializeRecord(Buffer.of(0xfa)));
      const items = blobs.deserializeRecords(source, { offsets: true });
      expect((await items.next()).value).toEqual({ value: Buffer.of(0xfa), offset: 0, end: 21 });
      await items.return!();
    });

    test.each([-1, 0.5, NaN, '1', 1n, null])('cannot start at %p', async (startOffset) => {
      const items = blobs.deserializeRecords(log, { startOffset: startOffset as number });
      await expect(items.next()).rejects.toThrow('expected startOffset to be an integer');
    });
  });

  test('maxMessageSize counts the message alone', async () => {
    const read = (maxMessageSize: number) =>
      collect(createModel({ maxMessageSize }).deserializeRecords(Person, records[0]));
    expect(await read(7)).toEqual([people[0]]);
    await expect(read(6)).rejects.toMatchObject({ code: 'MAX_MESSAGE_SIZE' });
  });

  test('an oversized header amid damage is part of the damage', async () => {
    const source = [Buffer.of(1), headerFor(fromHex(''), { length: 2 ** 31 }), log];
    expect(await recover(source)).toEqual({ values: people, damage: [{ offset: 0, length: 17 }] });
  });

  test('a log inside a record stays there until the outer record is damaged', async () => {
    const inner = blobs.serializeRecord(Buffer.of(7));
    const outer = Buffer.from(blobs.serializeRecord(inner));
    expect((await recover(outer, blobs)).values).toEqual([inner]);
    expect((await recover(outer.fill(0, 0, 1), blobs)).values).toEqual([Buffer.of(7)]);
  });
});
