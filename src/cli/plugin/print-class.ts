import { block, spaced } from '../../schema/lines.js';
import { MAX_FIELD_NUMBER } from '../../wire/tags.js';
import { docComment, looseComments } from './comments.js';
import { featuresOf } from './features.js';
import type { Include } from './hierarchy.js';
import { braced, fits, stacked } from './layout.js';
import { quote } from './literals.js';
import { framing, memberOf, type Member } from './members.js';
import { camelCase, Names } from './names.js';
import type { Field, Message } from './schema.js';
import type { Scope } from './scope.js';

/** The base of the class must have been printed. */
export function printClass(message: Message, scope: Scope): string[] {
  const { hierarchy } = scope.context;
  const base = hierarchy.baseOf(message);
  const includes = hierarchy.includesOf(message);
  const fields = message.fields.filter((field) => !includes.some((link) => link.field === field));
  const inherited = base ? scope.declared.get(base)! : [];
  const names = Names.ofClass(inherited);
  const properties = fields.map((field) => names.claim(camelCase(field.descriptor.name)));
  scope.declared.set(message, [...inherited, ...properties]);

  const members = fields.map((field) => memberOf(field, scope));
  const lines = fields.map((field, index) => [
    ...(field.oneof === fields[index - 1]?.oneof ? [] : looseComments(field.oneof?.comments)),
    ...docComment(field.comments, field.descriptor.options?.deprecated),
    ...printMember(field, properties[index], members[index], scope),
  ]);
  const head = `export class ${message.identifier}${base ? ` extends ${base.identifier}` : ''}`;
  return [
    ...docComment(message.comments, message.descriptor.options?.deprecated),
    ...printContract(message, properties, scope),
    ...includes.map((include) => printInclude(include, scope)),
    ...block(head, spaced([printDefaults(properties, members), stacked(lines)])),
  ];
}

function printContract(message: Message, properties: readonly string[], scope: Scope): string[] {
  const { reservedRanges, reservedNames } = message.descriptor;
  const reserved = [
    ...reservedRanges.map(({ start, end }) =>
      end === start + 1 ? start : `[${start}, ${Math.min(end - 1, MAX_FIELD_NUMBER)}]`,
    ),
    // A reserved `foo` does not forbid a field `Foo`, whose property has that very name.
    ...reservedNames.filter((name) => !properties.includes(name)).map(quote),
  ];
  const options = [
    ...(message.identifier === message.name ? [] : [`name: ${quote(message.name)}`]),
    ...(scope.isFromProtobufNet ? [] : ["dialect: 'standard'", 'extensible: true']),
    ...(reserved.length > 0 ? [`reserved: [${reserved.join(', ')}]`] : []),
  ];
  const call = `@${scope.use('ProtoContract')}(`;
  return options.length > 0 ? braced(call, options, ')') : [`${call})`];
}

function printInclude({ field: { descriptor }, subType }: Include, scope: Scope): string {
  const [format] = framing(featuresOf(descriptor, scope.file.descriptor), scope);
  const options = format ? `, { ${format} }` : '';
  return `@${scope.use('ProtoInclude')}(${descriptor.number}, () => ${subType.identifier}${options})`;
}

function printMember(field: Field, name: string, member: Member, scope: Scope): string[] {
  const call = `@${scope.use('ProtoMember')}(${field.descriptor.number}, ${member.expression}`;
  const { options, declaration } = member;
  const decorator = options.length > 0 ? braced(`${call}, `, options, ')', 1) : [`${call})`];
  const property = `${name}${declaration};`;
  const line = `${decorator.join(' ')} ${property}`;
  return fits(line, 1) ? [line] : [...decorator, property];
}

function printDefaults(properties: readonly string[], members: readonly Member[]): string[] {
  const entries = members.flatMap(({ fallback }, index) =>
    fallback === undefined ? [] : `${properties[index]}: ${fallback}`,
  );
  if (entries.length === 0) return [];
  return [
    '/** What the schema says that these properties stand for while they are undefined. */',
    ...braced('static readonly defaults = ', entries, ' as const;', 1),
  ];
}
