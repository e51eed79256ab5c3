import { DataFormat } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';

describeBackEnds('typed arrays', (createModel) => {
  describe.each([
    [Int32Array, 'int32', DataFormat.Default, [1, -2, 300]],
    [Int32Array, 'sint32', DataFormat.ZigZag, [1, -2, 300]],
    [Int16Array, 'sfixed32', DataFormat.FixedSize, [1, -2, 300]],
    [Uint32Array, 'fixed32', DataFormat.FixedSize, [1, 2 ** 32 - 1]],
    [BigInt64Array, 'int64', DataFormat.Default, [1n, -(2n ** 63n)]],
    [BigUint64Array, 'fixed64', DataFormat.FixedSize, [1n, 2n ** 64n - 1n]],
    [Float32Array, 'float', DataFormat.Default, [0.5, -0, Infinity]],
    [Float64Array, 'double', DataFormat.Default, [0.1, -0]],
    [Float64Array, 'double', DataFormat.Default, [0.1, NaN]],
  ])('%p as %s', (type, itemType, dataFormat, pattern) => {
    const items = Array(20).fill(pattern).flat();

    test.each([true, false])('has the bytes of a list, with isPacked: %p', (isPacked) => {
      const list = holderOf(createModel(), [itemType], { isPacked });
      const typed = holderOf(createModel(), type, { isPacked, dataFormat });
      const hex = list.write(items);
      const atAnOffset = type.from([pattern[0], ...items]).subarray(1);
      expect(typed.write(atAnOffset)).toBe(hex);
      expect(typed.read(hex)).toEqual(type.from(items));
      expect(typed.read(hex).buffer.byteLength).toBe(atAnOffset.byteLength);
      expect(typed.read(`${hex} ${hex} ${hex}`)).toEqual(type.from([...items, ...items, ...items]));
      expect(list.read(`${hex} ${hex}`)).toEqual([...items, ...items]);
      expect(() => typed.write(items)).toThrow(type.name);
    });
  });

  test.each([[Float32Array], [['float']]])(
    'a packed %p that ends inside an item is refused',
    (type) => {
      const { read } = holderOf(createModel(), type, { isPacked: true });
      expect(thrownBy(() => read(`0a 29 ${'00'.repeat(41)} 10 00 10 00`))).toMatchObject({
        code: 'TRUNCATED',
        path: 'Holder.value[10]',
        offset: 42,
      });
    },
  );

  test('an item that a narrow array would wrap around is refused', () => {
    expect(() => holderOf(createModel(), Int8Array).read('08 80 01')).toThrow(
      'does not fit Int8Array',
    );
  });
});
