import type { ContractOptions, MemberOptions } from '../../contracts/options.js';
import { camelCase as jsonNameOf } from '../proto/names.js';
import { MAX_FIELD_NUMBER } from '../../wire/tags.js';
import type { ClassDescription } from './description.js';
import { camelCase, Names } from './names.js';
import { commentsOf, notesOf } from './comments.js';
import { featuresOf } from './features.js';
import type { Context, Hierarchy } from './hierarchy.js';
import { framing, memberOf } from './members.js';
import { referenceTo, type Field, type Message } from './schema.js';
import { PROVIDED } from './well-known.js';

export function describeClass(message: Message, context: Context): ClassDescription {
  const { hierarchy, file } = context;
  const base = hierarchy.baseOf(message);
  const fields = ownFields(message, hierarchy);
  const all = propertiesOf(message, hierarchy);
  const properties = all.slice(all.length - fields.length);
  const schemaNames = schemaNamesOf(message);
  const members = fields.map((field, index) => {
    const property = properties[index];
    const member = memberOf(field, context);
    const comments = commentsOf(field);
    const startsOneof = field.oneof !== fields[index - 1]?.oneof;
    const notes = [...(startsOneof ? notesOf(field.oneof?.comments) : []), ...comments.notes];
    return {
      ...member,
      property,
      number: field.descriptor.number,
      options: { ...member.options, ...namesOf(field, schemaNames.get(field)!, property) },
      comments: { ...comments, notes },
    };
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
  const includes = hierarchy.includesOf(message);
  return message.fields.filter((field) => !includes.some((link) => link.field === field));
}

/** Those that the class inherits, and then its own. */
function propertiesOf(message: Message, hierarchy: Hierarchy): string[] {
  const base = hierarchy.baseOf(message);
  const inherited = base ? propertiesOf(base, hierarchy) : [];
  const names = Names.ofClass(inherited);
  const own = ownFields(message, hierarchy).map((field) => camelCase(field.descriptor.name));
  return [...inherited, ...own.map((name) => names.claim(name))];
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

function contractOptionsOf(message: Message, { hierarchy, file }: Context): ContractOptions {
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
  };
}
