import {
  fromBinary,
  fromJson as peerFromJson,
  toBinary,
  toJson as peerToJson,
} from '@bufbuild/protobuf';
import { StructSchema, ValueSchema } from '@bufbuild/protobuf/wkt';
import fc from 'fast-check';
import { mapOf } from 'protocontract';
import {
  fromJson,
  fromJsonString,
  jsonObject,
  jsonValue,
  toJson,
  toJsonString,
} from 'protocontract/json';
import { describeBackEnds } from '../support/back-ends';
import { toHex } from '../support/bytes';
import { thrownBy } from '../support/errors';
import { holderOf } from '../support/holder';

const samples = [
  null,
  0,
  -0,
  1.5,
  '',
  'é',
  false,
  true,
  [],
  {},
  [null, [0]],
  { a: null, b: { c: [] } },
];

describeBackEnds('jsonValue and jsonObject', (createModel) => {
  const model = createModel();
  const values = model.for(jsonValue);

  test.each(samples.map((json) => [json]))('%j has the bytes that protobuf-es gives it', (json) => {
    const bytes = toBinary(ValueSchema, peerFromJson(ValueSchema, json));
    expect(toHex(values.serialize(json))).toBe(toHex(bytes));
    expect(values.deserialize(bytes)).toEqual(json);
  });

  test('an object is a Struct', () => {
    const json = { name: 'tea', sizes: [1, null], '': {} };
    const bytes = model.for(jsonObject).serialize(json);
    expect(peerToJson(StructSchema, fromBinary(StructSchema, bytes))).toEqual(json);
  });

  test('any JSON comes back from bytes, from JSON and from text', () => {
    const check = (text) => {
      const json = JSON.parse(text);
      expect(values.deserialize(values.serialize(json))).toEqual(json);
      expect(toJson(jsonValue, json, { model })).toEqual(json);
      expect(fromJson(jsonValue, json, { model })).toEqual(json);
      expect(fromJsonString(jsonValue, toJsonString(jsonValue, json), { model })).toEqual(json);
    };
    const examples: [string][] = [
      ['-0'],
      ['{"__proto__":{"a":1}}'],
      ['[1e300,12345678901234567890]'],
    ];
    fc.assert(fc.property(fc.json(), check), { seed: 1, examples });
  });

  test('null is a value, and undefined is none', () => {
    const { Holder, write, read } = holderOf(model, jsonValue);
    expect([write(null), write(undefined)]).toEqual(['0a 02 08 00', '']);
    expect([read('0a 02 08 00'), read('')]).toEqual([null, undefined]);
    expect(toJsonString(Holder, { value: null }, { model })).toBe('{"value":null}');
    expect(fromJson(Holder, { value: null }, { model }).value).toBeNull();
    expect(fromJson(Holder, {}, { model }).value).toBeUndefined();
  });

  test('lists and maps hold null', () => {
    expect(model.for([jsonValue]).deepClone([null, 1])).toEqual([null, 1]);
    const map = new Map([[1, null]]);
    expect(model.for(mapOf('int32', jsonValue)).deepClone(map)).toEqual(map);
  });

  test.each([[new Date(0)], [1n], [undefined], [new Map()], [() => 1]])('%p is refused', (item) => {
    const json = { a: [item] } as never;
    for (const write of [() => values.serialize(json), () => toJson(jsonValue, json, { model })]) {
      expect(thrownBy(write)).toMatchObject({
        code: 'INVALID_VALUE',
        path: expect.stringMatching(/\["a"\].*\[0\]$/),
      });
    }
  });

  test('NaN has no JSON, and a cycle no end', () => {
    expect(thrownBy(() => toJson(jsonValue, NaN)).message).toContain('expected a finite number');
    const cycle = { self: {} };
    cycle.self = cycle;
    expect(thrownBy(() => values.serialize(cycle)).code).toBe('MAX_DEPTH');
  });
});
