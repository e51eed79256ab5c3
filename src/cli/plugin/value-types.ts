import type { MemberOptions } from '../../contracts/options.js';
import type { Constant, EnumDescription, Reference, TypeDescription } from '../print/index.js';
import { commentsOf } from './comments.js';
import type { Context } from './context.js';
import { enumDefault, scalarDefault } from './defaults.js';
import { SCALAR_NAMES, type FieldDescriptor } from './descriptors.js';
import { PluginError } from './protocol.js';
import { modulePath, type Enum, type Message, type Named } from './schema.js';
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

export function referenceTo({ file, identifier, fullName }: Named): Reference {
  return { module: modulePath(file), identifier, alias: fullName.slice(1).replaceAll('.', '_') };
}

export function describeEnum(type: Enum): EnumDescription {
  return {
    kind: 'enum',
    ...referenceTo(type),
    name: type.fullName.slice(1),
    values: type.values.map((value) => {
      const { name, number, options } = value.descriptor;
      const jsonName = options?.json?.name ?? name;
      return {
        identifier: value.identifier,
        value: number,
        jsonName: jsonName === value.identifier ? undefined : jsonName,
        comments: commentsOf(value),
      };
    }),
    comments: commentsOf(type),
  };
}

export function valueTypeOf(field: FieldDescriptor, context: Context): ValueType {
  const type = context.schema.typeOf(field);
  if (!type) return scalarType(field);
  return type.kind === 'enum' ? enumType(field, type) : messageType(field, type, context);
}

/** The scalar inside a wrapper such as `google.protobuf.Int32Value`, if the field has one. */
export function wrappedTypeOf(field: FieldDescriptor, context: Context): ValueType | undefined {
  const type = context.schema.typeOf(field);
  if (type?.kind !== 'message' || !isUnwrapped(type, context.options)) return undefined;
  return scalarType(type.descriptor.fields[0]);
}

function scalarType(field: FieldDescriptor): ValueType {
  const name = SCALAR_NAMES[field.type];
  if (!name) throw new PluginError(`The field ${field.name} has the unknown type ${field.type}`);
  const initial = scalarDefault(name, field.defaultValue);
  const hasLength = name === 'string' || name === 'bytes';
  const startsAtZero = hasLength ? !field.defaultValue : Object.is(initial, scalarDefault(name));
  return { type: { kind: 'named', name }, scalar: { hasLength, initial, startsAtZero } };
}

function enumType(field: FieldDescriptor, type: Enum): ValueType {
  const initial = enumDefault(field, type);
  return {
    type: { kind: 'enum', target: describeEnum(type) },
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
    throw new PluginError(
      `The field ${field.name} in ${context.file.descriptor.name} holds ${type.name}, which became a subclass of ${base.name} and cannot be written without it. Give the field the type of the root base, or set dialect=standard`,
    );
  }
  return { type: { kind: 'class', target: referenceTo(type) } };
}
