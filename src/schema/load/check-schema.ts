// A compiler has checked what it gives to a plugin, but a set that is loaded can come from anyone.
// These are the rules of protobuf that the translation relies on.
import { describe } from '../../errors/describe.js';
import { checkFieldNumber } from '../../plan/validate.js';
import { WRAPPED_TYPES } from '../built-in-messages.js';
import { isIdentifier } from '../names.js';
import { FieldType, Label, SCALAR_NAMES, type FieldDescriptor } from '../translate/descriptors.js';
import { LATEST_EDITION } from '../translate/features.js';
import { refuse, type File, type Message, type Named, type Schema } from '../translate/schema.js';

const SYNTAXES = ['proto2', 'proto3', 'editions'];
const MAP_ENTRY = /^1:(bool|string|\w+(32|64)) 2:[\w.]+$/;

/** JSON gives these messages of google.protobuf forms of their own, which depend on their fields. */
const WELL_KNOWN_FIELDS = /* @__PURE__ */ new Map([
  ['Any', '1:string 2:bytes'],
  ['Timestamp', '1:int64 2:int32'],
  ['Duration', '1:int64 2:int32'],
  ['FieldMask', '1:string[]'],
  ['Struct', '1:Struct.FieldsEntry[]'],
  ['Struct.FieldsEntry', '1:string 2:Value'],
  ['ListValue', '1:Value[]'],
  ['Value', '1:NullValue 2:double 3:string 4:bool 5:Struct 6:ListValue'],
  ...[...WRAPPED_TYPES].map(([name, type]) => [name, `1:${type}`] as const),
]);
const WELL_KNOWN = '.google.protobuf.';

export function checkSchema(schema: Schema): void {
  if (schema.files.size === 0) refuse('they hold no file');
  // A missing import is reported before the types that are missing with it.
  for (const file of schema.files.values()) checkFile(file, schema);
  for (const type of schema.types.values()) {
    if (type.kind === 'message') checkMessage(type, schema);
    else if (type.values.length === 0) refuse(`the enum ${nameOf(type)} has no values`);
    else checkNames(type.descriptor.values, type);
  }
  for (const { extensions, services } of schema.files.values()) {
    for (const extension of extensions) {
      checkField(extension.descriptor, extension, schema);
      checkIsMessage(extension.descriptor.extendee, extension, schema);
    }
    for (const service of services) {
      checkNames(service.descriptor.methods, service);
      for (const { inputType, outputType } of service.descriptor.methods) {
        checkIsMessage(inputType, service, schema);
        checkIsMessage(outputType, service, schema);
      }
    }
  }
}

const nameOf = ({ fullName }: Named): string => fullName.slice(1);

function checkFile({ descriptor }: File, schema: Schema): void {
  const { name, syntax, edition, dependencies } = descriptor;
  if (!SYNTAXES.includes(syntax) || edition > LATEST_EDITION) {
    refuse(`${describe(name)} is not in proto2, proto3 or an edition up to 2026`);
  }
  const missing = dependencies.find((each) => !schema.files.has(each));
  if (missing !== undefined) {
    const fix = 'Build the set with its imports, as protoc does with --include_imports';
    refuse(`${describe(name)} imports ${describe(missing)}, which they lack. ${fix}`);
  }
}

function checkNames(elements: readonly { readonly name: string }[], owner: Named): void {
  const seen = new Set<string>();
  for (const { name } of elements) {
    if (!isIdentifier(name)) refuse(`${describe(name)} in ${nameOf(owner)} is no valid name`);
    if (seen.has(name)) refuse(`${nameOf(owner)}.${name} is declared twice`);
    seen.add(name);
  }
}

function checkIsMessage(typeName: string, user: Named, schema: Schema): void {
  const type = schema.types.get(typeName);
  if (type?.kind !== 'message' || type.descriptor.options?.mapEntry) {
    refuse(`${nameOf(user)} needs the message ${describe(typeName)}, which they lack`);
  }
}

function checkMessage(message: Message, schema: Schema): void {
  const { fields, oneofs, options } = message.descriptor;
  checkNames(fields, message);
  checkNames(oneofs, message);
  const numbers = new Set<number>();
  for (const { descriptor } of message.fields) {
    const { name, number, oneofIndex, label } = descriptor;
    checkField(descriptor, message, schema);
    checkFieldNumber(`${message.name}.${name}`, number);
    if (numbers.has(number)) refuse(`${nameOf(message)} has the field number ${number} twice`);
    numbers.add(number);
    if (oneofIndex !== undefined && (!oneofs[oneofIndex] || label === Label.Repeated)) {
      refuse(`${nameOf(message)}.${name} is in a oneof that cannot hold it`);
    }
  }
  if (options?.mapEntry && !MAP_ENTRY.test(layoutOf(message))) {
    refuse(`${nameOf(message)} is the entry of a map, but has no valid key and value`);
  }
  const expected =
    message.fullName.startsWith(WELL_KNOWN) &&
    WELL_KNOWN_FIELDS.get(message.fullName.slice(WELL_KNOWN.length));
  if (expected && layoutOf(message) !== expected) {
    refuse(`${nameOf(message)} has other fields than Google's message of that name`);
  }
}

/** The fields as text, such as `1:string 2:Value[]`. */
function layoutOf({ fields }: Message): string {
  return fields
    .map(({ descriptor: { number, type, typeName, label } }) => {
      const name = SCALAR_NAMES[type] ?? typeName.replace(/^\.google\.protobuf\./, '');
      return `${number}:${name}${label === Label.Repeated ? '[]' : ''}`;
    })
    .join(' ');
}

function checkField(field: FieldDescriptor, owner: Named, schema: Schema): void {
  const problem = problemOf(field, schema);
  if (problem) refuse(`the field ${field.name} of ${nameOf(owner)} ${problem}`);
}

function problemOf(field: FieldDescriptor, schema: Schema): string | undefined {
  const { typeName, defaultValue, label, extendee } = field;
  const scalar = SCALAR_NAMES[field.type];
  if (scalar && !typeName) {
    const fits = defaultValue === undefined || isDefaultOf(scalar, defaultValue);
    return fits ? undefined : `has the default ${describe(defaultValue)}, which is no ${scalar}`;
  }
  const type = schema.types.get(typeName);
  if (!type) return `has the type ${describe(typeName || field.type)}, which they lack`;
  const kinds: number[] =
    type.kind === 'enum' ? [FieldType.Enum] : [FieldType.Message, FieldType.Group];
  if (!kinds.includes(field.type)) return `is not declared to hold the ${type.kind} that it names`;
  const isEntry = type.kind === 'message' && type.descriptor.options?.mapEntry;
  return isEntry && (label !== Label.Repeated || extendee)
    ? 'holds the entry of a map, but is no map'
    : undefined;
}

function isDefaultOf(scalar: string, text: string): boolean {
  if (scalar === 'string' || scalar === 'bytes') return true;
  if (scalar === 'bool') return text === 'true' || text === 'false';
  if (scalar !== 'float' && scalar !== 'double') return /^-?\d{1,20}$/.test(text);
  return /^-?(inf|nan)$/.test(text) || !Number.isNaN(Number(text));
}
