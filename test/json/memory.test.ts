import { ProtoContract, RuntimeTypeModel } from 'protocontract';
import { fromJson, fromJsonString, toJson } from 'protocontract/json';
import { fromText, toText } from 'protocontract/text';
import { costlyShapes } from '../support/costly-shapes';
import { thrownBy } from '../support/errors';

const COUNT = 500;

test.each(Object.keys(costlyShapes(undefined, 0)))('maxMemory counts %s', (name) => {
  const model = RuntimeTypeModel.create({ compile: 'composed' });
  const [written, given, type = written] = costlyShapes(model, COUNT)[name]();
  const value =
    type === written ? given : model.deserialize(type, model.for(written).serialize(given));
  const [json, text] = [toJson(type, value, { model }), toText(type, value, { model })];
  // No part takes less than its slot.
  model.configure({ maxMemory: COUNT * 8 });
  for (const read of [
    () => fromJson(type, json, { model }),
    () => fromText(type, text, { model }),
  ]) {
    expect(thrownBy(read)).toMatchObject({ name: 'DeserializeError', code: 'MAX_MEMORY' });
  }
});

test('the parse counts too, even of keys that are skipped', () => {
  const options = {
    model: RuntimeTypeModel.create({ maxMemory: 100_000 }),
    ignoreUnknownKeys: true,
  };
  @ProtoContract()
  class Nothing {}
  const textOf = (count: number) => `{"a":[${'{},'.repeat(count)}0]}`;
  expect(fromJsonString(Nothing, textOf(1000), options)).toBeInstanceOf(Nothing);
  expect(thrownBy(() => fromJsonString(Nothing, textOf(2000), options)).code).toBe('MAX_MEMORY');
  const spaces = Buffer.from(`{}${' '.repeat(100_000)}`);
  expect(thrownBy(() => fromJsonString(Nothing, spaces, options)).code).toBe('MAX_MEMORY');
});
