import type { MemberOptions } from '../../contracts/options.js';
import { DataFormat } from '../../types/options.js';
import type { MemberDescription } from './description.js';
import type { Context } from './hierarchy.js';
import { Label, type FieldDescriptor } from './descriptors.js';
import { featuresOf, type Features } from './features.js';
import type { Field } from './schema.js';
import { valueTypeOf, wrappedTypeOf, type Scalar, type ValueType } from './value-types.js';

/** What a field becomes, whatever it is called. */
export type Member = Pick<MemberDescription, 'type' | 'options' | 'initial' | 'fallback'>;

export function memberOf(field: Field, context: Context): Member {
  const { descriptor } = field;
  const features = featuresOf(descriptor, context.file.descriptor);
  const type = context.schema.typeOf(descriptor);
  if (type?.kind === 'message' && type.descriptor.options?.mapEntry) {
    const [key, value] = type.descriptor.fields.map((part) => valueTypeOf(part, context));
    const map = { kind: 'map', key: key.type, value: value.type } as const;
    return { type: map, options: { ...value.options }, initial: [] };
  }
  if (descriptor.label === Label.Repeated) return listMember(descriptor, features, context);

  const isPlain = !field.oneof && !features.isDelimited && features.presence !== 'required';
  const wrapped = isPlain && wrappedTypeOf(descriptor, context);
  if (wrapped) return { type: wrapped.type, options: { nullWrappedValue: true }, initial: null };
  const value = valueTypeOf(descriptor, context);
  return value.scalar && !field.oneof && alwaysHasValue(descriptor, value.scalar, features, context)
    ? initializedMember(value, value.scalar, features)
    : optionalMember(field, value, features);
}

/** An extension that is no property has no initial value, so even a wrapper stays a class. */
export function extensionOf(field: Field, context: Context): Member {
  const { descriptor } = field;
  const features = featuresOf(descriptor, context.file.descriptor);
  if (descriptor.label === Label.Repeated) return listMember(descriptor, features, context);
  const member = optionalMember(field, valueTypeOf(descriptor, context), features);
  return { ...member, options: { ...member.options, optional: undefined } };
}

export function framing({ isDelimited }: Features): { dataFormat?: DataFormat } {
  return isDelimited ? { dataFormat: DataFormat.Group } : {};
}

function listMember(field: FieldDescriptor, features: Features, context: Context): Member {
  const { type, options, scalar } = valueTypeOf(field, context);
  const isPacked = (features.packs && scalar && !scalar.hasLength) || undefined;
  return {
    type: { kind: 'list', item: type },
    options: { isPacked, ...options, ...framing(features) },
    initial: [],
  };
}

function alwaysHasValue(
  field: FieldDescriptor,
  scalar: Scalar,
  { presence }: Features,
  { hierarchy, file }: Context,
): boolean {
  if (!hierarchy.isFromProtobufNet(file)) return presence !== 'explicit';
  // protobuf-net declares a default where it leaves one off, and tells a null string from "".
  return field.defaultValue !== undefined || (presence !== 'explicit' && !scalar.hasLength);
}

function initializedMember({ type }: ValueType, scalar: Scalar, { presence }: Features): Member {
  const { initial, startsAtZero, hasLength } = scalar;
  const isRequired = presence === 'required' || undefined;
  const needsDefault = !startsAtZero || (hasLength && !isRequired);
  return {
    type,
    options: { isRequired, defaultValue: needsDefault ? initial : undefined },
    initial,
  };
}

function optionalMember(field: Field, value: ValueType, features: Features): Member {
  const { type, options, scalar } = value;
  return {
    type,
    options: { ...presenceOf(field, value, features), ...options, ...framing(features) },
    fallback: field.descriptor.defaultValue === undefined ? undefined : scalar?.initial,
  };
}

function presenceOf(field: Field, { type, scalar }: ValueType, features: Features): MemberOptions {
  if (field.oneof) return { oneof: field.oneof.name };
  if (features.presence === 'required') return { isRequired: true };
  // The other types read as undefined without being told to.
  const hasZero = scalar ? !scalar.hasLength : type.kind === 'named' && type.name !== 'datetime';
  return hasZero ? { optional: true } : {};
}
