import { describeBackEnds } from '../support/back-ends';
import { holderOf } from '../support/holder';

describeBackEnds('bytes with a defaultValue', (createModel) => {
  const holder = (...defaultValue: number[]) =>
    holderOf(createModel(), 'bytes', { defaultValue: Uint8Array.from(defaultValue) });

  test('only the same bytes are left off', () => {
    const { write } = holder(1, 2);
    expect(write(Buffer.of(1, 2))).toBe('');
    expect(write(Buffer.of(1, 3))).toBe('0a 02 01 03');
    expect(write(Buffer.of(1))).toBe('0a 01 01');
  });

  // Every proto3 bytes field has an empty default, and the text of a megabyte is slow to make.
  test('bytes of another length are not turned into text to be compared', () => {
    const value = Uint8Array.of(7);
    value.join = jest.fn();
    expect(holder().write(value)).toBe('0a 01 07');
    expect(value.join).not.toHaveBeenCalled();
  });
});
