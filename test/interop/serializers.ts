import type { RuntimeTypeModel } from 'protocontract';
import { createModelIn, MODES } from '../support/back-ends';
import { fromHex } from '../support/bytes';
import { notate, toHex } from './notation';
import type { Twin } from './twins/twin';

export const backEnds = MODES;
export const dialects = ['protobuf-net', 'standard'] as const;

const models = new Map<string, RuntimeTypeModel>();

/** Our side of a twin, speaking hex and notation as the reference program does. */
export function serializerFor(
  twin: Twin,
  compile: (typeof backEnds)[number],
  dialect: (typeof dialects)[number] = 'protobuf-net',
) {
  const options = { ...twin.model, compile, dialect };
  const key = JSON.stringify(options);
  const model = models.get(key) ?? createModelIn(compile, { ...twin.model, dialect });
  models.set(key, model);

  const { type, prefix } = twin;
  const bound = model.for(type);

  const write = (value: unknown) =>
    toHex(
      prefix
        ? bound.serializeWithLengthPrefix(value, prefix.style, prefix.fieldNumber)
        : bound.serialize(value),
    );

  const read = (hex: string): unknown =>
    prefix
      ? model.deserializeWithLengthPrefix(type, fromHex(hex), prefix.style, prefix.fieldNumber)
          .value
      : model.deserialize(type, fromHex(hex));

  const merge = (into: object, hex: string): unknown => bound.merge(into, fromHex(hex));

  return { write, read, merge, readNotation: (hex: string) => notate(read(hex)) };
}
