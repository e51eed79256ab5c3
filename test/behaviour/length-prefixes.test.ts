import { PrefixStyle } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { thrownBy } from '../support/errors';
import { make, Male, Person } from '../support/people';

const people = [new Person(), make(Male, { id: 1 }), make(Person, { name: 'x'.repeat(70_000) })];

describeBackEnds('length prefixes', (createModel) => {
  const model = createModel();

  describe.each([
    ['Base128', 0, 3],
    ['Base128', 300, 5],
    ['Fixed32', 0, 4],
    ['Fixed32BigEndian', 7, 4],
  ])('%s with field number %i', (name, fieldNumber, prefixLength) => {
    const style = PrefixStyle[name];
    const frames = people.map((person) =>
      model.serializeWithLengthPrefix(person, style, fieldNumber),
    );
    const all = Buffer.concat(frames);

    test('concatenated frames are read back', () => {
      expect([...model.deserializeItems(Person, all, style, fieldNumber)]).toStrictEqual(people);
      expect([...model.for(Person).deserializeItems(Buffer.of(), style, fieldNumber)]).toEqual([]);
      expect(model.deserializeWithLengthPrefix(Person, all, style, fieldNumber)).toEqual({
        value: people[0],
        bytesRead: frames[0].length,
      });
    });

    test('serializeItems gives the same frames at once', () => {
      expect(model.serializeItems(new Set(people), style, fieldNumber).equals(all)).toBe(true);
      expect(model.for(Person).serializeItems([], style, fieldNumber)).toHaveLength(0);
      const write = () => model.for(Person).serializeItems([{}, { id: 0.5 }], style, fieldNumber);
      expect(thrownBy(write).path).toBe('Person[1].id');
    });

    test('maxMessageSize bounds each message, and neither its frame nor their sum', () => {
      const write = (maxMessageSize) =>
        createModel({ maxMessageSize }).serializeItems([...people, ...people], style, fieldNumber);
      expect(write(70_004)).toHaveLength(2 * all.length);
      expect(thrownBy(() => write(70_003)).code).toBe('MAX_MESSAGE_SIZE');
    });

    test('a prefix is undefined until it is complete', () => {
      const peek = (length) =>
        model.tryReadLengthPrefix(frames[2].subarray(0, length), style, fieldNumber);
      for (let length = 0; length < prefixLength; length++) expect(peek(length)).toBeUndefined();
      expect(peek(prefixLength)).toEqual({ length: 70_004, prefixLength });
    });

    test('a cut frame is an error, after the whole ones', () => {
      const items = model.deserializeItems(Person, all.subarray(0, -3), style, fieldNumber);
      expect([items.next().value, items.next().value]).toEqual(people.slice(0, 2));
      expect(thrownBy(() => items.next())).toMatchObject({
        code: 'TRUNCATED',
        offset: frames[0].length + frames[1].length,
      });
    });
  });

  test('None makes the whole input one message', () => {
    const bytes = model.serializeWithLengthPrefix(people[1], PrefixStyle.None);
    expect(toHex(bytes)).toBe('52 00 08 01');
    expect(() => model.serializeItems(people, PrefixStyle.None)).toThrow('only one message');
    expect([...model.deserializeItems(Person, bytes, PrefixStyle.None)]).toEqual([people[1]]);
    expect(model.deserializeWithLengthPrefix(Person, bytes, PrefixStyle.None).bytesRead).toBe(4);
    expect(model.tryReadLengthPrefix(bytes, PrefixStyle.None)).toEqual({
      length: 4,
      prefixLength: 0,
    });
  });

  test('frames of other field numbers are skipped', () => {
    const bytes = fromHex('12 01 ff 0a 02 08 01 1a 00');
    const person = make(Person, { id: 1 });
    expect([...model.deserializeItems(Person, bytes, PrefixStyle.Base128, 1)]).toEqual([person]);
    expect(model.deserializeWithLengthPrefix(Person, bytes, PrefixStyle.Base128, 1).bytesRead).toBe(
      7,
    );
    expect(model.tryReadLengthPrefix(bytes, PrefixStyle.Base128, 1)).toEqual({
      length: 2,
      prefixLength: 5,
    });
  });

  test('a message is not read past its frame', () => {
    const read = () =>
      model.deserializeWithLengthPrefix(Person, fromHex('01 08 01'), PrefixStyle.Base128);
    expect(thrownBy(read)).toMatchObject({ code: 'TRUNCATED', path: 'Person.id', offset: 2 });
  });

  test('a wrong style or field number is refused', () => {
    for (const [style, number] of [
      [undefined, 0],
      ['Base128', 0],
      [PrefixStyle.Base128, -1],
    ]) {
      expect(thrownBy(() => model.serializeWithLengthPrefix(people[0], style, number)).code).toBe(
        'INVALID_ARGUMENT',
      );
      expect(thrownBy(() => model.tryReadLengthPrefix(Buffer.of(0), style, number)).code).toBe(
        'INVALID_ARGUMENT',
      );
    }
  });
});
