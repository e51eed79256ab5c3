import { asName, enumOf, mapOf, surrogate } from 'protocontract';
import { defineJsonNames, fromJson, jsonValue, toJson, toJsonString } from 'protocontract/json';
import { Dog, Pet } from '../behaviour/values/contracts';
import { BACK_ENDS, createModelIn } from '../support/back-ends';
import { fromHex } from '../support/bytes';
import { thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';
import { make } from '../support/people';

enum Size {
  SMALL,
  EXTRA_LARGE,
  HUGE,
}
defineJsonNames(Size, { EXTRA_LARGE: 'x-large', HUGE: '' });

describe.each(BACK_ENDS)('corners of JSON (%s)', (compile) => {
  const model = createModelIn(compile, {});
  const options = { model };
  const standard = { model: createModelIn(compile, { dialect: 'standard' }) };

  test('an enum value is written by its JSON name, and read by either', () => {
    const sizes = [enumOf(Size)] as const;
    expect(toJson(sizes, [0, 1, 2], options)).toEqual(['SMALL', 'x-large', '']);
    expect(toJson(sizes, [1], { enumsAsNumbers: true, model })).toEqual([1]);
    expect(fromJson(sizes, ['x-large', 'EXTRA_LARGE', ''], options)).toEqual([1, 1, 2]);

    const states = { open: 0, paid: 1 };
    defineJsonNames(states, { paid: 'PAID', open: undefined });
    expect(toJson(asName(states), 'paid', options)).toBe('PAID');
    expect(fromJson(asName(states), 'PAID', options)).toBe('paid');
  });

  test.each([
    [{ C: 'c' }, 'the enum has no value "C"'],
    [{ A: 1 }, 'expected text for A'],
    [{ A: 'B' }, '"B" would name two values'],
    [{ A: 'x', B: 'x' }, '"x" would name two values'],
  ])('the JSON names %j are refused', (names, reason) => {
    expect(() => defineJsonNames({ A: 0, B: 1 }, names as never)).toThrow(reason);
  });

  test.each(['$type', '$unknown'])('a member may be called %s where that is free', (jsonName) => {
    const { Holder } = holderOf(model, 'string', { jsonName });
    const holder = make(Holder, { value: 'a' });
    expect(toJson(Holder, holder, options)).toEqual({ [jsonName]: 'a' });
    expect(fromJson(Holder, { [jsonName]: 'a' }, options)).toStrictEqual(holder);
  });

  test('a member cannot be called $unknown in an extensible class, nor $type in a hierarchy', () => {
    const own = createModelIn(compile, {});
    const { Holder } = holderOf(own, 'string', { jsonName: '$unknown' }, { extensible: true });
    expect(() => toJson(Holder, new Holder(), { model: own })).toThrow('is taken');
    class Base {
      kind = '';
    }
    class Sub extends Base {}
    own.add(Sub);
    own.add(Base).add(1, 'kind', 'string', { jsonName: '$type' }).addSubType(2, Sub);
    expect(() => toJson(Base, new Base(), { model: own })).toThrow('is taken');
  });

  test("a subtype's member without $type is not advised to be skipped", () => {
    expect(thrownBy(() => fromJson(Pet, { barks: true }, options))).toMatchObject({
      code: 'UNEXPECTED_SUBTYPE',
      message: expect.stringContaining(`${Dog.name}, and not of Pet. Name the subtype in "$type"`),
    });
  });

  test.each([
    ['jsonValue', jsonValue],
    ['a box', 'object'],
  ] as const)('a surrogate whose wire value is the null of %s comes back', (_, wire) => {
    const type = surrogate(wire as typeof jsonValue, {
      toWire: (cell: { content }) => cell.content,
      fromWire: (content) => ({ content }),
    });
    const { Holder } = holderOf(model, type);
    const holder = make(Holder, { value: { content: null } });
    expect(toJson(Holder, holder, options)).toEqual({ value: null });
    expect(fromJson(Holder, { value: null }, options)).toStrictEqual(holder);
    expect(fromJson([type], [null], options)).toEqual([{ content: null }]);
  });

  test('two spellings of one key are refused in either order', () => {
    const guid = '00112233-4455-6677-8899-aabbccddeeff';
    for (const keys of [
      [guid, guid.toUpperCase()],
      [guid.toUpperCase(), guid],
    ]) {
      const json = Object.fromEntries(keys.map((key, index) => [key, index]));
      expect(() => fromJson(mapOf('guid', 'int32'), json, options)).toThrow('each key once');
    }
  });

  test('the standard dialect writes half a surrogate pair as U+FFFD, which it can read', () => {
    expect(toJsonString('string', 'a\ud800😀', standard)).toBe('"a\ufffd😀"');
    const texts = ['\\\udc00', '\\ud800'];
    expect(JSON.parse(toJsonString(['string'], texts, standard))).toEqual(['\\\ufffd', '\\ud800']);
    expect(JSON.parse(toJsonString(['string'], texts, options))).toEqual(texts);
    const { Holder } = holderOf(model, 'string', {}, { dialect: 'standard' });
    expect(toJsonString([Holder], [{ value: '\ud800' }], options)).toBe('[{"value":"\ufffd"}]');
  });

  test.each([0, 100])('the standard dialect reads whole pairs only, after %d letters', (count) => {
    const read = (end: string) => fromJson(['string'], ['a'.repeat(count) + end], standard);
    expect(read('😀')).toEqual([`${'a'.repeat(count)}😀`]);
    for (const half of ['\ud83d', '\ude00', '\ude00\ud83d', '😀\ude00']) {
      expect(() => read(half)).toThrow('half a surrogate pair');
    }
  });

  test('detached bytes are an error with a path', () => {
    const bytes = new Uint8Array(2);
    structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
    expect(thrownBy(() => toJson(['bytes'], [bytes], options))).toMatchObject({
      code: 'INVALID_VALUE',
      path: 'bytes[0]',
    });
  });

  test("keepUnknownFields refuses to drop those of Google's own forms", () => {
    const name = { package: 'google.protobuf', name: 'Int32Value', extensible: true };
    const { Holder } = holderOf(standard.model, 'int32', {}, name);
    const keeping = { ...standard, keepUnknownFields: true };
    const read = (hex: string) => standard.model.deserialize(Holder, fromHex(hex));
    expect(toJson(Holder, read('08 05'), keeping)).toBe(5);
    expect(toJson(Holder, read('08 05 10 01'), standard)).toBe(5);
    expect(() => toJson(Holder, read('08 05 10 01'), keeping)).toThrow('cannot hold its unknown');
  });
});
