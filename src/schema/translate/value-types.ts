import { ModelError } from '../../errors/errors.js';
import type { MemberOptions } from '../../contracts/options.js';
import type { Constant, TypeDescription } from './description.js';
import type { Context } from './hierarchy.js';
import { enumDefault, scalarDefault } from './defaults.js';
import { JS_TYPES, SCALAR_NAMES, type FieldDescriptor } from './descriptors.js';
import { enumTypeOf } from './enums.js';
import { referenceTo, type Enum, type Message } from './schema.js';
import { bclTypeOf, isUnwrapped, jsonTypeOf, timeTypeOf } from './well-known.js';

/** One value of a field: the field itself, an item, or a part of a map entry. */
export interface ValueType {
  readonly type: TypeDescription;
  /** The member options that the type depends on. */
  readonly options?: MemberOptions;
  /** Present for the types that are no messages in the schema. */
  readonly scalar?: Scalar;
}

export interface Scalar {
  /** Whether it is a string or bytes: never packed, and with no zero that we leave off unasked. */
  readonly hasLength: boolean;
  /** The field's default, declared or not. */
  readonly initial: Constant;
  readonly startsAtZero: boolean;
}

export function valueTypeOf(field: FieldDescriptor, context: Context): ValueType {
  const type = context.schema.typeOf(field);
  if (!type) return scalarType(field, context);
  return type.kind === 'enum' ? enumType(field, type, context) : messageType(field, type, context);
}

/** The scalar inside a wrapper such as `google.protobuf.Int32Value`, if the field has one. */
export function wrappedTypeOf(field: FieldDescriptor, context: Context): ValueType | undefined {
  const type = context.schema.typeOf(field);
  if (type?.kind !== 'message' || !isUnwrapped(type, context.options)) return undefined;
  return scalarType(type.descriptor.fields[0], context);
}

function scalarType(field: FieldDescriptor, { options }: Context): ValueType {
  const name = SCALAR_NAMES[field.type];
  if (!name)
    throw new ModelError(
      'INVALID_MODEL',
      `The field ${field.name} has the unknown type ${field.type}`,
    );
  const initial = scalarDefault(name, field.defaultValue);
  const hasLength = name === 'string' || name === 'bytes';
  const startsAtZero = hasLength ? !field.defaultValue : Object.is(initial, scalarDefault(name));
  const int64 = options.jstype === 'true' ? JS_TYPES[field.options?.jstype ?? 0] : undefined;
  return { type: { kind: 'named', name, int64 }, scalar: { hasLength, initial, startsAtZero } };
}

function enumType(field: FieldDescriptor, type: Enum, context: Context): ValueType {
  const initial = enumDefault(field, type);
  return {
    type: enumTypeOf(type, context),
    scalar: { hasLength: false, initial, startsAtZero: initial === 0 },
  };
}

function messageType(field: FieldDescriptor, type: Message, context: Context): ValueType {
  const time = timeTypeOf(type, context.options);
  if (time) return { type: time, options: { compatibilityLevel: 240 } };
  const builtIn = bclTypeOf(type) ?? jsonTypeOf(type, context.options);
  if (builtIn) return { type: builtIn };
  const base = context.hierarchy.baseOf(type);
  if (base) {
    throw new ModelError(
      'INVALID_MODEL',
      `The field ${field.name} in ${context.file.descriptor.name} holds ${type.name}, which became a subclass of ${base.name} and cannot be written without it. Give the field the type of the root base, or set dialect=standard`,
    );
  }
  return { type: { kind: 'class', target: referenceTo(type) } };
}
