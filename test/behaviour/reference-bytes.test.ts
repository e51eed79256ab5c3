import { DataFormat, PrefixStyle } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { holderOf } from '../support/holder';
import { Address, Female, make, Male, Person } from '../support/people';

describeBackEnds('bytes that protobuf-net 2.4.9 gave', (createModel) => {
  const model = createModel();
  const address = make(Address, { line1: 'Flat 1', line2: '' });

  test.each([
    [
      make(Person, { id: 12345, name: 'Fred', address }),
      '08 b9 60 12 04 46 72 65 64 1a 0a 0a 06 46 6c 61 74 20 31 12 00',
    ],
    [make(Male, { id: 1, name: 'A' }), '52 00 08 01 12 01 41'],
    [make(Female, { id: 1, rank: 2 }), '5a 02 08 02 08 01'],
  ])('%p', (person, hex) => {
    expect(toHex(model.serialize(person))).toBe(hex);
    expect(model.measure(person)).toBe(fromHex(hex).length);
    expect(model.deserialize(Person, fromHex(hex))).toStrictEqual(person);
  });

  test.each([
    ['Base128', 0, '02 08 01'],
    ['Base128', 1, '0a 02 08 01'],
    ['Fixed32', 0, '02 00 00 00 08 01'],
    ['Fixed32BigEndian', 0, '00 00 00 02 08 01'],
  ])('a %s prefix with field number %i', (name, fieldNumber, hex) => {
    const person = make(Person, { id: 1 });
    const style = PrefixStyle[name];
    expect(toHex(model.serializeWithLengthPrefix(person, style, fieldNumber))).toBe(hex);
    expect(model.deserializeWithLengthPrefix(Person, fromHex(hex), style, fieldNumber)).toEqual({
      value: person,
      bytesRead: fromHex(hex).length,
    });
  });

  test('a prefix gives the length of the payload alone', () => {
    const fred = make(Person, { id: 12345, name: 'Fred', address });
    const frame = model.serializeWithLengthPrefix(fred, PrefixStyle.Base128);
    expect(frame).toHaveLength(22);
    expect(model.tryReadLengthPrefix(frame, PrefixStyle.Base128)).toEqual({
      length: 21,
      prefixLength: 1,
    });
  });

  test('a list of boxed values', () => {
    const { write, read } = holderOf(model, ['object']);
    const values = [8, 0, 'a', Buffer.of(0xff), null];
    const hex = '0a 02 08 08 0a 02 08 00 0a 03 12 01 61 0a 03 1a 01 ff 0a 00';
    expect(write(values)).toBe(hex);
    expect(read(hex)).toEqual(values);
  });

  test.each(['Default', 'Group'])('twenty messages of 64 bytes, as %s', (format) => {
    const { Holder: Blob } = holderOf(model, 'bytes');
    const blob = make(Blob, { value: Buffer.alloc(64, 7) });
    expect(model.serialize(blob)).toHaveLength(66);
    const { write, read } = holderOf(model, [Blob], { dataFormat: DataFormat[format] });
    const blobs = Array(20).fill(blob);
    expect(fromHex(write(blobs))).toHaveLength(1360);
    expect(read(write(blobs))).toEqual(blobs);
  });
});
