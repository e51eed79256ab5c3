import fc from 'fast-check';
import { RuntimeTypeModel } from 'protocontract';
import { fromJson, fromJsonString, toJson, toJsonString } from 'protocontract/json';
import { twins } from '../interop/twins';
import { nameOf } from '../interop/twins/twin';
import { toHex } from '../support/bytes';

const seed = Number(process.env.SEED ?? 1);
const randomValues = Number(process.env.RUNS ?? 8);
const everyOption = { protoNames: true, enumsAsNumbers: true, writeDefaults: true };

test.each(twins.filter((twin) => !twin.prefix).map((twin) => [nameOf(twin), twin] as const))(
  '%s has the same bytes after JSON',
  (_, { type, arbitrary, examples, model: options }) => {
    const model = RuntimeTypeModel.create({ ...options, compile: 'composed' });
    const bytesOf = (value) => toHex(model.for(type).serialize(value));
    const given = Object.values(examples).map((value): [unknown] => [value]);
    const check = (value) => {
      const json = toJson(type, value, { model });
      const text = toJsonString(type, value, { model });
      const verbose = toJsonString(type, value, { ...everyOption, indent: 2, model });
      const copies = [
        fromJson(type, json, { model }),
        fromJsonString(type, text, { model }),
        fromJsonString(type, verbose, { model }),
      ];
      expect(copies.map(bytesOf)).toEqual(Array(3).fill(bytesOf(value)));
      expect(JSON.parse(text)).toEqual(json);
    };
    fc.assert(fc.property(arbitrary, check), {
      seed,
      examples: given,
      numRuns: given.length + randomValues,
    });
  },
);
