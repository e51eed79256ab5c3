import {
  copyWith,
  create,
  defineContract,
  equals,
  fromConfluent,
  getExtension,
  packAny,
  RuntimeTypeModel,
  Serializer,
  setExtension,
  toConfluent,
  unpackAny,
  validate,
  whichOneof,
} from 'protocontract';
import { fromJson, toJson } from 'protocontract/json';
import { withFraming, withValues } from 'protocontract/precompiled';
import { contractOf, explain, getProto } from 'protocontract/schema';
import { fromText, toText } from 'protocontract/text';
import { precompile } from '../support/precompiled';

class Visit {
  count = 0;
  at = new Date(1500);
  room = undefined;
}
defineContract(Visit, { extensible: true })
  .add(1, 'count', 'int32')
  .add(2, 'at', 'datetime')
  .add(3, 'room', 'string', { oneof: 'place' });

// Both change the bytes, the text and the schema.
const FLAGS = { compatibilityLevel: 300, useImplicitZeroDefaults: false } as const;

const USES = {
  create: (options) => create(Visit, { count: 1 }, options),
  copyWith: (options) => copyWith(new Visit(), { count: 1 }, options),
  equals: (options) => equals(new Visit(), new Visit(), options),
  validate: (options) => validate(new Visit(), options),
  whichOneof: (options) => whichOneof(create(Visit, { room: 'a' }), 'place', options),
  JSON: (options) => [toJson(Visit, new Visit(), options), fromJson(Visit, { count: 1 }, options)],
  text: (options) => [toText(Visit, new Visit(), options), fromText(Visit, 'count: 1', options)],
  getProto: (options) => getProto(Visit, options),
  explain: (options) => `${explain(Visit, Serializer.serialize(new Visit()), options)}`,
  contractOf: (options) => contractOf(Visit, options).members.map(({ type }) => type),
  Any: (options) => {
    const any = packAny(new Visit(), options);
    return [any, unpackAny(any, Visit, options)];
  },
  Confluent: (options) => {
    const bytes = toConfluent(Visit, new Visit(), 1, [0], options);
    return [bytes, fromConfluent(Visit, bytes, options)];
  },
  extensions: (options) => {
    const visit = new Visit();
    setExtension(visit, 9, 'int32', 5, options);
    return getExtension(visit, 9, 'int32', options);
  },
};

const { text, load } = precompile(undefined, [Visit], FLAGS);

describe.each([
  ['as it is', (model) => model],
  ['withFraming', withFraming],
  ['withValues', withValues],
  ['withFraming(withValues)', (model) => withFraming(withValues(model))],
  ['withValues(withFraming)', (model) => withValues(withFraming(model))],
])('a precompiled model, %s,', (name, wrap) => {
  const model = wrap(load());

  test.each(Object.entries(USES))('serves %s as a model with its options does', (_, use) => {
    expect(use({ model })).toEqual(use({ model: RuntimeTypeModel.create(FLAGS) }));
  });

  test('has the functions of each wrapper', () => {
    expect(model.create?.(Visit)).toEqual(name.includes('Values') ? new Visit() : undefined);
    const clone = model.deepClone?.(new Visit());
    expect(clone).toEqual(name.includes('Framing') ? new Visit() : undefined);
  });
});

test('a module that does not record its flags says what to do', () => {
  expect(text).toContain('flags: {');
  const model = load();
  delete model.catalog.current().settings.flags;
  expect(() => toJson(Visit, new Visit(), { model })).toThrow('Run protocontract compile again');
});
