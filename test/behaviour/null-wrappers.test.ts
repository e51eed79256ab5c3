import { mapOf, setOf } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';

describeBackEnds('nulls in collections', (createModel) => {
  test.each([true, 'group'])('come back under nullWrappedValue: %p', (nullWrappedValue) => {
    const items = [1, null, 0, 2];
    for (const [type, value] of [
      [['int32'], items],
      [setOf('int32'), new Set(items)],
      [mapOf('int32', 'int32'), new Map(items.entries())],
    ]) {
      const { write, read } = holderOf(createModel(), type, { nullWrappedValue });
      expect(read(write(value))).toEqual(value);
    }
  });

  test.each([true, 'group'])(
    'nullWrappedCollection: %p tells empty from null',
    (nullWrappedCollection) => {
      const { write, read } = holderOf(createModel(), ['int32'], { nullWrappedCollection });
      expect([null, [], [0]].map(write).map(read)).toEqual([null, [], [0]]);
    },
  );

  test.each([
    [['int32'], [1, null], '[1]'],
    [['string'], Object.assign(['a'], { 2: 'c' }), '[1]'],
    [setOf('int32'), new Set([1, 2, null]), '[2]'],
    [mapOf('string', 'int32'), new Map([['a', null]]), '["a"]'],
  ])('are refused in a plain %p, with the place and the fix', (type, value, place) => {
    const error = thrownBy(() => holderOf(createModel(), type).write(value));
    expect(error.path).toBe(`Holder.value${place}`);
    expect(error.message).toContain('nullWrappedValue');
  });
});
