import type { ContractOptions, MemberOptions } from '../../contracts/options.js';
import { cached } from '../../types/cache.js';
import { MAX_FIELD_NUMBER } from '../../wire/tags.js';
import { camelCase as jsonNameOf } from '../names.js';
import { commentsOf, notesOf } from './comments.js';
import { customOptionsOf } from './custom-options.js';
import type { ClassDescription, MemberDescription, UnionDescription } from './description.js';
import { featuresOf } from './features.js';
import type { Context, Hierarchy } from './hierarchy.js';
import { framing, memberOf } from './members.js';
import { camelCase, Names } from './names.js';
import { referenceTo, type Field, type Message, type Oneof } from './schema.js';
import { PROVIDED } from './well-known.js';

export function describeClass(message: Message, context: Context): ClassDescription {
  const { hierarchy, file, schema } = context;
  const base = hierarchy.baseOf(message);
  const properties = propertiesOf(message, context);
  const schemaNames = schemaNamesOf(message);
  const unions = new Map<Oneof, UnionDescription>();
  const members = ownFields(message, hierarchy).map((field, index, fields): MemberDescription => {
    const { oneof, descriptor } = field;
    const property = properties.get(field)!;
    const member = memberOf(field, context);
    const comments = commentsOf(field);
    const options = {
      ...member.options,
      ...namesOf(field, schemaNames.get(field)!, property),
      meta: customOptionsOf(descriptor, 'Field', schema),
    };
    const described = { ...member, property, number: descriptor.number, options, comments };
    if (oneof && properties.has(oneof)) {
      const union = cached(unions, oneof, () => describeUnion(oneof, properties.get(oneof)!));
      return { ...described, options: { ...options, oneof: undefined }, union };
    }
    const oneofNotes = oneof === fields[index - 1]?.oneof ? [] : notesOf(oneof?.comments);
    return { ...described, comments: { ...comments, notes: [...oneofNotes, ...comments.notes] } };
  });
  return {
    kind: 'class',
    ...referenceTo(message),
    options: contractOptionsOf(message, context),
    base: base && referenceTo(base),
    includes: hierarchy.includesOf(message).map(({ field: { descriptor }, subType }) => ({
      number: descriptor.number,
      target: referenceTo(subType),
      options: framing(featuresOf(descriptor, file.descriptor)),
    })),
    members,
    comments: commentsOf(message),
  };
}

function ownFields(message: Message, hierarchy: Hierarchy): Field[] {
  const includes = new Set(hierarchy.includesOf(message).map((link) => link.field));
  return message.fields.filter((field) => !includes.has(field));
}

function describeUnion({ name, comments }: Oneof, property: string): UnionDescription {
  return {
    property,
    name: name === property ? undefined : name,
    comments: commentsOf({ comments, descriptor: {} }),
  };
}

/** The names of a class's fields and unions, with those that it inherits. */
function propertiesOf(message: Message, context: Context): Map<Field | Oneof, string> {
  const { hierarchy, options } = context;
  const base = hierarchy.baseOf(message);
  const properties = base ? propertiesOf(base, context) : new Map<Field | Oneof, string>();
  const names = Names.ofClass([...properties.values()]);
  const fields = ownFields(message, hierarchy);
  // Unions choose after fields, so that a case has the name that its field has with no unions.
  const unions = options.oneof === 'union' ? fields.flatMap(({ oneof }) => oneof ?? []) : [];
  const wanted = new Map<Field | Oneof, string>([
    ...fields.map((field) => [field, field.descriptor.name] as const),
    ...unions.map((oneof) => [oneof, oneof.name] as const),
  ]);
  if (options.names === 'proto') {
    // A name that has to change, such as `constructor`, must not take that of a later field.
    for (const [each, name] of wanted)
      if (!names.has(name)) properties.set(each, names.claim(name));
  }
  for (const [each, name] of wanted) {
    cached(properties, each, () => names.claim(options.names === 'proto' ? name : camelCase(name)));
  }
  return properties;
}

/** An extension has a scope of its own in the schema, so its name may be a field's or reserved. */
function schemaNamesOf({ fields, descriptor }: Message): Map<Field, string> {
  const names = new Names(descriptor.reservedNames);
  return new Map(
    fields.map((field) => {
      const alias = field.extensionName?.replaceAll('.', '_');
      return [field, names.claimFor({ identifier: field.descriptor.name, alias })];
    }),
  );
}

function namesOf(field: Field, name: string, property: string): MemberOptions {
  const { jsonName = jsonNameOf(name) } = field.descriptor;
  const key = field.extensionName ? `[${field.extensionName}]` : jsonName;
  return {
    name: name === property ? undefined : name,
    jsonName: key === jsonNameOf(name) ? undefined : key,
  };
}

function contractOptionsOf(
  message: Message,
  { hierarchy, file, schema }: Context,
): ContractOptions {
  const { reservedRanges, reservedNames, extensionRanges } = message.descriptor;
  const reserved = [
    ...reservedRanges.map(({ start, end }) =>
      end === start + 1 ? start : ([start, Math.min(end - 1, MAX_FIELD_NUMBER)] as const),
    ),
    ...reservedNames,
  ];
  const isStandard = !hierarchy.isFromProtobufNet(file);
  return {
    package: file.descriptor.package || undefined,
    name: message.name,
    origin: PROVIDED.test(file.descriptor.name) ? file.descriptor.name : undefined,
    dialect: isStandard ? 'standard' : undefined,
    extensible: isStandard || extensionRanges.length > 0 || undefined,
    pureConstructor: true,
    reserved: reserved.length > 0 ? reserved : undefined,
    meta: customOptionsOf(message.descriptor, 'Message', schema),
  };
}
