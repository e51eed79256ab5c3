// An explanation speaks of the user's own declarations, where a schema would have other names.
import { labelOf as stepTo } from '../../plan/plan.js';
import type { WireField, WireMessage } from '../fields.js';
import { simpleName } from '../names.js';
import { scalarNameOf } from '../type-facts.js';

const TYPES: Partial<Record<WireMessage['kind'], string>> = {
  map: 'map entry',
  wrapper: 'null wrapper',
  boxed: 'object',
};

/** The property or the case of a union, the subtype, `key`, `value` or `items`. */
export function labelOf({ member, isSubType, inner, owner, name }: WireField): string {
  if (member) return stepTo(member.key).replace(/^\./, '');
  if (isSubType) return inner!().name;
  return owner.kind === 'boxed' ? 'value' : name;
}

/** The declaration that decides the form of the field, such as `OrderLine.quantity`. */
export function declarationOf(field: WireField): string {
  const { kind, holder, name } = field.owner;
  if (kind === 'contract') return field.isSubType ? labelOf(field) : field.subject;
  const outer = holder ? declarationOf(holder) : name;
  return kind === 'map' || kind === 'boxed' ? `${outer}.${labelOf(field)}` : outer;
}

export function typeOf({ item, inner }: WireField): string {
  if (item.kind === 'builtIn') return simpleName(item.codec.protoType);
  if (item.kind !== 'scalar') return TYPES[inner!().kind] ?? inner!().name;
  if (item.enum) return item.enum.name ?? 'enum';
  return scalarNameOf(item);
}
