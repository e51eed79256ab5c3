import { isPackable } from '../../plan/plan.js';
import { LENGTH } from '../../wire/tags.js';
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
