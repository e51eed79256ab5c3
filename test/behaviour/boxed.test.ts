import { objectOf } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { fromHex, toHex } from '../support/bytes';
import { thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';
import { Address, Female, make, Person } from '../support/people';

describeBackEnds('boxed values', (createModel) => {
  test.each([
    [-1, '08 ff ff ff ff ff ff ff ff ff 01'],
    ['', '12 00'],
    [Buffer.of(), '1a 00'],
    [1.5, '21 00 00 00 00 00 00 f8 3f'],
    [2 ** 31, '21 00 00 00 00 00 00 e0 41'],
    [-0, '21 00 00 00 00 00 00 00 80'],
    [false, '28 00'],
    [0n, '30 00'],
    [new Date(0), '3a 00'],
    [null, ''],
  ])("the layout of 'object' holds %p", (value, hex) => {
    const boxed = createModel().for('object');
    expect(toHex(boxed.serialize(value))).toBe(hex);
    expect(boxed.deserialize(fromHex(hex))).toEqual(value);
  });

  test('a null member is an empty wrapper, and an undefined one is nothing', () => {
    const { write, read } = holderOf(createModel(), 'object');
    expect([null, undefined].map(write)).toEqual(['0a 00', '']);
    expect(['0a 00', ''].map(read)).toEqual([null, undefined]);
  });

  test('the error for a spread of a contract points to copyWith', () => {
    const { write } = holderOf(createModel(), objectOf({ 1: () => Person }));
    expect(() => write({ ...new Person() })).toThrow('Use copyWith() in place of a spread');
  });

  test('objectOf takes the lowest number that holds the value exactly', () => {
    const boxed = createModel().for(
      objectOf({ 9: () => Person, 1: 'int32', 2: 'float', 3: 'double', 4: 'guid', 5: 'string' }),
    );
    const guid = '00112233-4455-6677-8899-aabbccddeeff';
    const values = [1, 0.5, 0.1, guid, guid.toUpperCase(), make(Female, { rank: 2 })];
    const messages = values.map(boxed.serialize);
    expect(messages.map((bytes) => bytes[0] >> 3)).toEqual([1, 2, 3, 4, 5, 9]);
    expect(messages.map(boxed.deserialize)).toStrictEqual(values);
  });

  test('a kind that the layout lacks is an error both ways', () => {
    const { write, read } = holderOf(createModel(), [objectOf({ 1: 'int32', 2: 'float' })]);
    for (const value of [0.1, 'a', new Address(), {}, [1]]) {
      expect(thrownBy(() => write([1, value]))).toMatchObject({
        code: 'INVALID_VALUE',
        path: 'Holder.value[1]',
      });
    }
    expect(thrownBy(() => read('0a 00 0a 02 18 01'))).toMatchObject({
      code: 'INVALID_VALUE',
      path: 'Holder.value[1]',
      offset: 4,
    });
  });
});
