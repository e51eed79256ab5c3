import type { BuiltInPlan, ScalarPlan } from '../../plan/plan.js';
import { isPackable } from '../../plan/values.js';
import type { Reader } from '../../wire/reader.js';
import { FIXED64, LENGTH } from '../../wire/tags.js';
import { carriedType } from '../scalars.js';
import type { Slot } from './layouts.js';

/** Whether a field of this wire type is a run of the slot's items. */
export function isPacked({ value }: Slot, wireType: number): boolean {
  return wireType === LENGTH && value.kind === 'list' && isPackable(value.item);
}

export function typeOf({ item, inner }: Slot): string {
  if (item.kind === 'builtIn') return item.codec.protoType.replace(/^.*\./, '');
  if (item.kind !== 'scalar') return inner!().name;
  if (item.enum) return item.enum.name ?? 'enum';
  return carriedType(item.codec) ?? item.codec.protoType;
}

export function readValue(reader: Reader, tag: number, plan: ScalarPlan | BuiltInPlan): unknown {
  if (plan.kind === 'scalar') {
    const { codec } = plan;
    return (tag & 7) === codec.wireType ? codec.read(reader) : codec.readOther!(reader, tag);
  }
  const { readFixed64, readBody } = plan.codec;
  return (tag & 7) === FIXED64 ? readFixed64!(reader) : reader.body(tag, readBody, undefined);
}
