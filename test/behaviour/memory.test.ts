import { PrefixStyle } from 'protocontract';
import { describeBackEnds } from '../support/back-ends';
import { costlyShapes } from '../support/costly-shapes';
import { modelErrorOf, thrownBy } from '../support/errors';

const COUNT = 300;

describeBackEnds('maxMemory', (createModel) => {
  test.each(Object.keys(costlyShapes(undefined, 0)))('counts %s', (name) => {
    const model = createModel({ maxMemory: 7 * COUNT });
    const [written, value, type = written] = costlyShapes(model, COUNT)[name]();
    const bytes = model.for(written).serialize(value);
    expect(thrownBy(() => model.deserialize(type, bytes))).toMatchObject({
      code: 'MAX_MEMORY',
      message: expect.stringContaining('maxMemory'),
    });
  });

  test('counts what a constructor makes, but not what it shares', () => {
    const table = Array.from({ length: 5000 }, (_, index) => ({ index }));
    class Sharing {
      table = table;
    }
    class Making {
      table = [...table];
    }
    const model = createModel({ maxMemory: 100_000 });
    [Sharing, Making].forEach((type) => model.add(type));
    const input = Buffer.from('0a00'.repeat(COUNT), 'hex');
    expect(model.deserialize([Sharing], input)).toHaveLength(COUNT);
    expect(thrownBy(() => model.deserialize([Making], input)).code).toBe('MAX_MEMORY');
  });

  test('holds beyond the first megabytes, and for each frame anew', () => {
    const text = 'x'.repeat(3e6);
    const model = createModel({ maxMemory: 1e7 });
    const { serialize, serializeItems, deserialize, deserializeItems } = model.for(['string']);
    const frames = serializeItems(Array(2).fill([text, text, text]), PrefixStyle.Base128);
    expect([...deserializeItems(frames, PrefixStyle.Base128)]).toHaveLength(2);
    expect(thrownBy(() => deserialize(serialize(Array(4).fill(text)))).code).toBe('MAX_MEMORY');
  });

  test.each([0, -1, 1.5, '1'])('refuses the limit %j', (maxMemory) => {
    expect(modelErrorOf(() => createModel({ maxMemory } as never))).toMatch(/maxMemory/);
  });
});
