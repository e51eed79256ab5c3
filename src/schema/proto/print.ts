import { MAX_FIELD_NUMBER } from '../../wire/tags.js';
import { block, spaced } from '../lines.js';
import type {
  EnumDefinition,
  FieldDefinition,
  FileDefinition,
  MessageDefinition,
  ServiceDefinition,
  TypeName,
} from './definitions.js';
import { literalOf } from './literals.js';
import { camelCase, isIdentifier } from './names.js';
import type { FileOptions, ProtoSyntax } from './options.js';

// A type of one of these names is taken for the keyword, unless it is written in full.
const KEYWORD =
  /^(double|float|bool|string|bytes|([us]?int|s?fixed)(32|64)|group|map|message|enum|oneof|option|optional|required|repeated|reserved|extend|extensions|export|local|stream)$/;

interface Place {
  readonly syntax: ProtoSyntax;
  /** What the full name of a top-level type starts with. */
  readonly qualifier: string;
  /** The nested types of the enclosing messages. */
  readonly hidden: readonly string[];
}

export function printFile(file: FileDefinition, fileOptions: FileOptions = {}): string {
  const { syntax, package: name } = file;
  const place = { syntax, qualifier: name ? `.${name}.` : '.', hidden: [] };
  const lines = spaced([
    [syntax === 'edition2023' ? 'edition = "2023";' : `syntax = "${syntax}";`],
    name ? [`package ${name};`] : [],
    [...file.imports].sort().map((path) => `import ${literalOf(path)};`),
    Object.entries(fileOptions)
      .filter(([, value]) => value !== undefined)
      .map(
        ([key, value]) => `option ${key} = ${key === 'optimize_for' ? value : literalOf(value)};`,
      ),
    ...file.services.map((service) => printService(service, place)),
    ...file.messages.map((message) => printMessage(`message ${message.name}`, message, place)),
    ...file.enums.map((each) => printEnum(each, syntax)),
  ]);
  return `${lines.join('\n')}\n`;
}

function printService({ name, methods }: ServiceDefinition, outer: Place): string[] {
  const place = { ...outer, hidden: methods.map((method) => method.name) };
  const side = (type: TypeName, isStream: boolean): string =>
    `(${isStream ? 'stream ' : ''}${referTo(type, place)})`;
  const lines = methods.map((method) => {
    const request = side(method.request, method.requestStream);
    return `rpc ${method.name}${request} returns ${side(method.response, method.responseStream)};`;
  });
  return block(`service ${name}`, lines);
}

function printEnum({ name, values }: EnumDefinition, syntax: ProtoSyntax): string[] {
  const mustBeClosed = syntax === 'edition2023' && values[0][1] !== 0;
  const hasAlias = new Set(values.map(([, number]) => number)).size < values.length;
  return block(`enum ${name}`, [
    ...(hasAlias ? ['option allow_alias = true;'] : []),
    ...(mustBeClosed ? ['option features.enum_type = CLOSED;'] : []),
    ...values.map(([valueName, number]) => `${valueName} = ${number};`),
  ]);
}

function printMessage(head: string, message: MessageDefinition, outer: Place): string[] {
  const place = { ...outer, hidden: [...outer.hidden, ...message.typeNames] };
  const fields = message.fields.flatMap((field) => {
    if (field.oneof === undefined) return printField(field, place);
    const choices = message.fields.filter(({ oneof }) => oneof === field.oneof);
    if (field !== choices[0]) return [];
    const lines = choices.flatMap((choice) => printField(choice, place));
    return block(`oneof ${field.oneof}`, lines);
  });
  const nested = [
    ...message.messages
      .filter((each) => !message.fields.some(({ group }) => group === each))
      .map((each) => printMessage(`message ${each.name}`, each, place)),
    ...message.enums.map((each) => printEnum(each, place.syntax)),
  ];
  return block(head, spaced([printReserved(message, place.syntax), fields, ...nested]));
}

function printField(field: FieldDefinition, place: Place): string[] {
  const label = labelOf(field, place.syntax);
  if (field.group) {
    return printMessage(`${label}group ${field.group.name} = ${field.number}`, field.group, place);
  }
  let type = referTo(field.type, place);
  if (field.mapKey) type = `map<${field.mapKey}, ${type}>`;
  const options = optionsOf(field, place.syntax).join(', ');
  const comment = field.comment ? ` // ${field.comment}` : '';
  return [
    `${label}${type} ${field.name} = ${field.number}${options && ` [${options}]`};${comment}`,
  ];
}

function referTo({ name, isLocal }: TypeName, { hidden, qualifier }: Place): string {
  const [first] = name.split('.');
  return isLocal && (hidden.includes(first) || KEYWORD.test(first)) ? qualifier + name : name;
}

function labelOf(field: FieldDefinition, syntax: ProtoSyntax): string {
  const { cardinality } = field;
  if (field.mapKey || field.oneof !== undefined) return '';
  if (cardinality === 'repeated') return 'repeated ';
  if (syntax === 'proto2') return cardinality === 'required' ? 'required ' : 'optional ';
  // A message has presence without being told.
  return syntax === 'proto3' && cardinality !== 'implicit' && !field.isMessage ? 'optional ' : '';
}

function optionsOf(field: FieldDefinition, syntax: ProtoSyntax): string[] {
  const { cardinality, packed, delimited, defaultValue, jsonName } = field;
  const options = defaultValue === undefined ? [] : [`default = ${defaultValue}`];
  if (jsonName !== undefined && jsonName !== camelCase(field.name)) {
    options.push(`json_name = ${literalOf(jsonName)}`);
  }
  if (syntax === 'edition2023') {
    if (cardinality === 'implicit') options.push('features.field_presence = IMPLICIT');
    if (cardinality === 'required') options.push('features.field_presence = LEGACY_REQUIRED');
    if (packed === false) options.push('features.repeated_field_encoding = EXPANDED');
    if (delimited) options.push('features.message_encoding = DELIMITED');
  } else if (packed === (syntax === 'proto2')) {
    options.push(`packed = ${packed}`);
  }
  return options;
}

/** protoc refuses overlaps, repeats, and numbers or names that no field could have anyway. */
function printReserved({ reserved }: MessageDefinition, syntax: ProtoSyntax): string[] {
  const given = reserved
    .filter((entry) => typeof entry !== 'string')
    .map((entry) => (typeof entry === 'number' ? [entry, entry] : entry))
    .map(([from, to]) => ({ from: Math.max(from, 1), to: Math.min(to, MAX_FIELD_NUMBER) }))
    .filter(({ from, to }) => from <= to)
    .sort((a, b) => a.from - b.from);
  const ranges: typeof given = [];
  for (const range of given) {
    const last = ranges.at(-1);
    if (last && range.from <= last.to) last.to = Math.max(last.to, range.to);
    else ranges.push(range);
  }
  const numbers = ranges.map(({ from, to }) =>
    from === to ? from : `${from} to ${to === MAX_FIELD_NUMBER ? 'max' : to}`,
  );
  const names = [...new Set(reserved.filter((entry) => typeof entry === 'string'))]
    .filter(isIdentifier)
    .map((name) => (syntax === 'edition2023' ? name : `"${name}"`));
  return [numbers, names]
    .filter((list) => list.length)
    .map((list) => `reserved ${list.join(', ')};`);
}
