// What a definition has to say in each syntax, whether as text or as a descriptor.
import type { EnumDefinition, FieldDefinition } from './definitions.js';
import type { ProtoSyntax } from './options.js';

/** Each is one where the edition's own default would be wrong. */
export interface Features {
  readonly field_presence?: 'IMPLICIT' | 'LEGACY_REQUIRED';
  readonly enum_type?: 'CLOSED';
  readonly repeated_field_encoding?: 'EXPANDED';
  readonly message_encoding?: 'DELIMITED';
}

export const isEdition = (syntax: ProtoSyntax): boolean => syntax.startsWith('edition');

/** A message has presence without being told, and so has a member of a oneof. */
export function isProto3Optional(field: FieldDefinition, syntax: ProtoSyntax): boolean {
  const hasPresence = field.cardinality === 'explicit' || field.cardinality === 'required';
  return syntax === 'proto3' && hasPresence && !field.isMessage && field.oneof === undefined;
}

export function optionsOfField(
  { cardinality, packed, delimited }: FieldDefinition,
  syntax: ProtoSyntax,
): { packed?: boolean; features?: Features } {
  if (!isEdition(syntax)) return packed === (syntax === 'proto2') ? { packed } : {};
  const features: Features = {
    ...(cardinality === 'implicit' && { field_presence: 'IMPLICIT' }),
    ...(cardinality === 'required' && { field_presence: 'LEGACY_REQUIRED' }),
    ...(packed === false && { repeated_field_encoding: 'EXPANDED' }),
    ...(delimited && { message_encoding: 'DELIMITED' }),
  };
  return Object.keys(features).length > 0 ? { features } : {};
}

export function optionsOfEnum(
  { values }: EnumDefinition,
  syntax: ProtoSyntax,
): { allow_alias?: true; features?: Features } {
  const hasAlias = new Set(values.map(([, number]) => number)).size < values.length;
  const mustBeClosed = isEdition(syntax) && values[0][1] !== 0;
  return {
    ...(hasAlias && { allow_alias: true }),
    ...(mustBeClosed && { features: { enum_type: 'CLOSED' } }),
  };
}
