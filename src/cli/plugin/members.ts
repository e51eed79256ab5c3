import { Label, type FieldDescriptor } from './descriptors.js';
import { featuresOf, type Features } from './features.js';
import { quote } from './literals.js';
import type { Field } from './schema.js';
import type { Scope } from './scope.js';
import { valueTypeOf, wrappedTypeOf, type Scalar, type ValueType } from './value-types.js';

/** What a field becomes, as source text. */
export interface Member {
  readonly expression: string;
  readonly options: readonly string[];
  /** What follows the property's name, such as `?: string` or ` = 0`. */
  readonly declaration: string;
  /** A declared default that the property does not hold, because it must show absence. */
  readonly fallback?: string;
}

export function memberOf(field: Field, scope: Scope): Member {
  const { descriptor } = field;
  const features = featuresOf(descriptor, scope.file.descriptor);
  const type = scope.context.schema.typeOf(descriptor);
  if (type?.kind === 'message' && type.descriptor.options?.mapEntry) {
    return mapMember(type.descriptor.fields, scope);
  }
  if (descriptor.label === Label.Repeated) return listMember(descriptor, features, scope);

  const isPlain = !field.oneof && !features.isDelimited && features.presence !== 'required';
  const wrapped = isPlain && wrappedTypeOf(descriptor, scope);
  if (wrapped) {
    const declaration = `: ${wrapped.annotation} | null = null`;
    return { expression: wrapped.expression, options: ['nullWrappedValue: true'], declaration };
  }
  const value = valueTypeOf(descriptor, scope);
  return value.scalar && !field.oneof && alwaysHasValue(descriptor, value.scalar, features, scope)
    ? initializedMember(value, value.scalar, features)
    : optionalMember(field, value, features, scope);
}

export function framing({ isDelimited }: Features, scope: Scope): string[] {
  return isDelimited ? [`dataFormat: ${scope.use('DataFormat')}.Group`] : [];
}

function mapMember(entry: readonly FieldDescriptor[], scope: Scope): Member {
  const [key, value] = entry.map((part) => valueTypeOf(part, scope));
  return {
    expression: `${scope.use('mapOf')}(${key.expression}, ${value.expression})`,
    options: value.options,
    declaration: ` = new Map<${key.annotation}, ${value.annotation}>()`,
  };
}

function listMember(field: FieldDescriptor, features: Features, scope: Scope): Member {
  const { expression, annotation, options, scalar } = valueTypeOf(field, scope);
  const packing = features.packs && scalar && !scalar.hasLength ? ['isPacked: true'] : [];
  return {
    expression: `[${expression}]`,
    options: [...packing, ...options, ...framing(features, scope)],
    declaration: `: ${annotation}[] = []`,
  };
}

function alwaysHasValue(
  field: FieldDescriptor,
  scalar: Scalar,
  { presence }: Features,
  scope: Scope,
): boolean {
  if (!scope.isFromProtobufNet) return presence !== 'explicit';
  // protobuf-net declares a default where it leaves one off, and tells a null string from "".
  return field.defaultValue !== undefined || (presence !== 'explicit' && !scalar.hasLength);
}

function initializedMember(value: ValueType, scalar: Scalar, { presence }: Features): Member {
  const { expression, annotation } = value;
  const isRequired = presence === 'required';
  const needsDefault = !scalar.startsAtZero || (scalar.hasLength && !isRequired);
  const isInferred = /^(number|bigint|boolean|string)$/.test(annotation);
  return {
    expression,
    options: [
      ...(isRequired ? ['isRequired: true'] : []),
      ...(needsDefault ? [`defaultValue: ${scalar.initial}`] : []),
    ],
    declaration: `${isInferred ? '' : `: ${annotation}`} = ${scalar.initial}`,
  };
}

function optionalMember(field: Field, value: ValueType, features: Features, scope: Scope): Member {
  const { expression, annotation, message, scalar } = value;
  const presence: string[] = [];
  if (field.oneof) presence.push(`oneof: ${quote(field.oneof.name)}`);
  else if (features.presence === 'required') presence.push('isRequired: true');
  // The other types read as undefined without being told to.
  else if (!message && !scalar?.hasLength && annotation !== 'Date') presence.push('optional: true');
  return {
    expression,
    options: [...presence, ...value.options, ...framing(features, scope)],
    declaration: `?: ${message ? scope.annotate(message) : annotation}`,
    fallback: field.descriptor.defaultValue === undefined ? undefined : scalar?.initial,
  };
}
