// One seed's contract and values, in each form that can be read.
import { pick } from 'protocontract';
import { fromJsonString, toJsonString } from 'protocontract/json';
import { fromText, toText } from 'protocontract/text';
import { createModelIn, MODES } from '../../test/support/back-ends';
import { seededRandom } from '../../test/support/random';
import { RandomContracts, times } from './random-contracts';

/**
 * `merged` has each message twice, `unknown` is read by a class with fewer members, `exact` is JSON
 * for the exact parser, and `skipped` is JSON that is only parsed.
 */
export const JSON_FORMS = ['JSON', 'exact', 'skipped'];
export const FORMS = ['binary', 'merged', 'unknown', 'pick', 'record', 'text', ...JSON_FORMS];

export const MAX_MEMORY = 1e10;

/** `atPeak` is called when JSON's values are complete, and its parsed text is still alive. */
export function inputsOf(seed: number, valueCount: number, atPeak: () => void) {
  const random = seededRandom(seed);
  const mode = MODES[seed % MODES.length];
  const model = createModelIn(mode, {
    dialect: random(2) ? 'standard' : 'protobuf-net',
    maxMemory: MAX_MEMORY,
  });
  const contracts = new RandomContracts(random, model);
  const { label, type, members, make } = contracts.contract();
  const items: unknown[] = [];
  while (contracts.made++ < valueCount) items.push(make());

  const holderOf = (item: unknown) => {
    class Holder {
      afterReading() {
        atPeak();
      }
    }
    model
      .add(Holder)
      .add(1, 'items', [item])
      .setCallbacks({ afterDeserialization: 'afterReading' });
    return Holder;
  };
  const Holder = holderOf(type);
  const someKeys = times(members!.length, (at) => at + 1).filter(() => random(2));
  const Older = class {};
  const older = model.add(Older, true, { extensible: true });
  for (const at of someKeys)
    older.add(at, `m${at}`, members![at - 1].type, members![at - 1].options);
  const OlderHolder = holderOf(Older);
  const Picked = pick(Holder, {
    items: Object.fromEntries([1, ...someKeys].map((at) => [`m${at}`, true])),
  } as never);
  // A decimal with a zero at its end sends the text to the exact parser.
  const Exact = holderOf(type);
  model.add(Exact).add(2, 'price', 'decimal');

  const value = { items };
  const writer = model.for(Holder);
  const options = { model };
  const binary =
    (readAs, bytes = writer.serialize(value)) =>
    () =>
      model.deserialize(readAs, bytes);
  // A string that was joined from parts would be copied when it is first read.
  const flat = (text: string) => Buffer.from(text).toString();

  /** Each prepares its input, and gives a function that reads it. */
  const readers: Record<string, () => () => unknown> = {
    binary: () => binary(Holder),
    merged: () => {
      const twice = items.map((item) =>
        Buffer.concat(times(2, () => model.for(type).serialize(item))),
      );
      return binary(Holder, model.for(['bytes']).serialize(twice));
    },
    unknown: () => binary(OlderHolder),
    pick: () => binary(Picked),
    record: () => {
      const log = writer.serializeRecord(value);
      return async () => {
        for await (const each of model.for(Holder).deserializeRecords(log)) return each;
      };
    },
    JSON: () => {
      const text = flat(toJsonString(Holder, value, options));
      return () => fromJsonString(Holder, text, options);
    },
    exact: () => {
      const text = flat(toJsonString(Holder, value, options).replace('{', '{"price":1.0,'));
      return () => fromJsonString(Exact, text, options);
    },
    skipped: () => {
      const text = flat(toJsonString(Holder, value, options).replace('items', 'other'));
      return () => fromJsonString(Holder, text, { model, ignoreUnknownFields: true });
    },
    text: () => {
      const text = flat(toText(Holder, value, options));
      return () => fromText(Holder, text, options);
    },
  };
  return { label: `${mode} ${label}`, readers };
}
