import { SCALAR_NAMES, type FieldDescriptor } from './descriptors.js';
import { quote, scalarLiteral } from './literals.js';
import { PluginError } from './protocol.js';
import type { Enum, Message } from './schema.js';
import type { Scope } from './scope.js';

/** One value of a field, as source text: the field itself, an item, or a part of a map entry. */
export interface ValueType {
  /** The type expression for `@ProtoMember`. */
  readonly expression: string;
  /** The TypeScript type. */
  readonly annotation: string;
  /** The member options that the expression depends on. */
  readonly options: readonly string[];
  /** Present for the types that are no messages in the schema. */
  readonly scalar?: Scalar;
  /** Present for the messages that are classes. */
  readonly message?: Message;
}

export interface Scalar {
  /** Whether it is a string or bytes: never packed, and with no zero that we leave off unasked. */
  readonly hasLength: boolean;
  /** The field's default, declared or not. */
  readonly initial: string;
  readonly startsAtZero: boolean;
}

type BuiltIn = readonly [name: string, annotation: string];

const BCL_TYPES = new Map<string, BuiltIn>([
  ['.bcl.DateTime', ['datetime', 'Date']],
  ['.bcl.TimeSpan', ['timespan', 'number']],
  ['.bcl.Guid', ['guid', 'string']],
  ['.bcl.Decimal', ['decimal', 'string']],
]);

const TIME_TYPES = new Map<string, BuiltIn>([
  ['.google.protobuf.Timestamp', ['datetime', 'Date']],
  ['.google.protobuf.Duration', ['timespan', 'number']],
]);

const ANNOTATIONS: Readonly<Record<string, string | undefined>> = {
  bool: 'boolean',
  string: 'string',
  bytes: 'Uint8Array',
};

export function valueTypeOf(field: FieldDescriptor, scope: Scope): ValueType {
  const type = scope.context.schema.typeOf(field);
  if (!type) return scalarType(field);
  return type.kind === 'enum' ? enumType(field, type, scope) : messageType(field, type, scope);
}

/** The scalar inside a wrapper such as `google.protobuf.Int32Value`, if the field has one. */
export function wrappedTypeOf(field: FieldDescriptor, { context }: Scope): ValueType | undefined {
  const isWrapper = /^\.google\.protobuf\.(Double|Float|U?Int(32|64)|Bool|String|Bytes)Value$/;
  if (context.options.well_known_types !== 'values' || !isWrapper.test(field.typeName)) return;
  return scalarType((context.schema.typeOf(field) as Message).descriptor.fields[0]);
}

function scalarType(field: FieldDescriptor): ValueType {
  const name = SCALAR_NAMES[field.type];
  if (!name) throw new PluginError(`The field ${field.name} has the unknown type ${field.type}`);
  const initial = scalarLiteral(name, field.defaultValue);
  return {
    expression: quote(name),
    annotation: ANNOTATIONS[name] ?? (name.endsWith('64') ? 'bigint' : 'number'),
    options: [],
    scalar: {
      hasLength: name === 'string' || name === 'bytes',
      initial,
      startsAtZero: initial === scalarLiteral(name),
    },
  };
}

function enumType(field: FieldDescriptor, type: Enum, scope: Scope): ValueType {
  const name = scope.refer(type);
  const { values } = type.descriptor;
  const declared = values.findIndex((value) => value.name === field.defaultValue);
  const index = Math.max(declared, 0);
  return {
    expression: `${scope.use('enumOf')}(${name}, ${quote(type.name)})`,
    annotation: name,
    options: [],
    scalar: {
      hasLength: false,
      initial: `${name}.${type.values[index].identifier}`,
      startsAtZero: values[index].number === 0,
    },
  };
}

function messageType(field: FieldDescriptor, type: Message, scope: Scope): ValueType {
  const { hierarchy, options } = scope.context;
  const time = options.well_known_types === 'values' ? TIME_TYPES.get(type.fullName) : undefined;
  const builtIn = time ?? BCL_TYPES.get(type.fullName);
  if (builtIn) {
    const [name, annotation] = builtIn;
    return {
      expression: quote(name),
      annotation,
      options: time ? ['compatibilityLevel: 240'] : [],
    };
  }
  const base = hierarchy.baseOf(type);
  if (base) {
    throw new PluginError(
      `The field ${field.name} in ${scope.file.descriptor.name} holds ${type.name}, which became a subclass of ${base.name} and cannot be written without it. Give the field the type of the root base, or set dialect=standard`,
    );
  }
  const name = scope.refer(type);
  return { expression: `() => ${name}`, annotation: name, options: [], message: type };
}
