import { MAX_FIELD_NUMBER } from '../../wire/tags.js';
import { block, spaced } from '../lines.js';
import { camelCase } from '../names.js';
import type {
  EnumDefinition,
  FieldDefinition,
  FileDefinition,
  MessageDefinition,
  ServiceDefinition,
  TypeName,
} from './definitions.js';
import { literalOf } from './literals.js';
import type { FileOptions, ProtoSyntax } from './options.js';
import { isEdition, isProto3Optional, optionsOfEnum, optionsOfField } from './syntax.js';

// A type of one of these names is taken for the keyword, unless it is written in full.
const KEYWORD =
  /^(double|float|bool|string|bytes|([us]?int|s?fixed)(32|64)|group|map|message|enum|oneof|option|optional|required|repeated|reserved|extend|extensions|export|local|stream)$/;

/** An import for options comes after the others. The features undo the edition's rules of style. */
const EDITION_2026 = {
  jsonImport: 'import option "google/protobuf/json_enumvalue_options.proto";',
  features: [
    'option features.enforce_naming_style = STYLE_LEGACY;',
    'option features.default_symbol_visibility = EXPORT_ALL;',
  ],
  withdrawnOptions: ['java_multiple_files', 'cc_enable_arenas'],
};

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
  const isLatest = syntax === 'edition2026';
  const imports = [...file.imports.keys()].sort().map((path) => `import ${literalOf(path)};`);
  const options = Object.entries(fileOptions)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => {
      const line = `option ${key} = ${key === 'optimize_for' ? value : literalOf(value)};`;
      const isWithdrawn = isLatest && EDITION_2026.withdrawnOptions.includes(key);
      return isWithdrawn ? `// Not in this edition: ${line}` : line;
    });
  const lines = spaced([
    [isEdition(syntax) ? `edition = "${syntax.slice(-4)}";` : `syntax = "${syntax}";`],
    name ? [`package ${name};`] : [],
    isLatest && hasJsonNames(file) ? [...imports, EDITION_2026.jsonImport] : imports,
    isLatest ? [...options, ...EDITION_2026.features] : options,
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

function hasJsonNames({ enums, messages }: FileDefinition | MessageDefinition): boolean {
  return enums.some(({ jsonNames }) => jsonNames.size > 0) || messages.some(hasJsonNames);
}

function printEnum(definition: EnumDefinition, syntax: ProtoSyntax): string[] {
  const values = definition.values.map(([name, number]) => {
    const json = definition.jsonNames.get(name);
    if (json === undefined) return `${name} = ${number};`;
    return syntax === 'edition2026'
      ? `${name} = ${number} [(pb.enumvalue.json).string = ${literalOf(json)}];`
      : `${name} = ${number}; // ${literalOf(json)} in JSON, which only edition 2026 can say`;
  });
  const options = settingsOf(optionsOfEnum(definition, syntax)).map((each) => `option ${each};`);
  return block(`enum ${definition.name}`, [...options, ...values]);
}

function settingsOf(options: object, prefix = ''): string[] {
  return Object.entries(options).flatMap(([key, value]) =>
    typeof value === 'object' ? settingsOf(value, `${key}.`) : `${prefix}${key} = ${value}`,
  );
}

function printMessage(head: string, message: MessageDefinition, outer: Place): string[] {
  const place = { ...outer, hidden: [...outer.hidden, ...message.typeNames] };
  const fields = message.fieldGroups().flatMap((group) => {
    const lines = group.flatMap((field) => printField(field, place));
    return group[0].oneof === undefined ? lines : block(`oneof ${group[0].oneof}`, lines);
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
  return isProto3Optional(field, syntax) ? 'optional ' : '';
}

function optionsOf(field: FieldDefinition, syntax: ProtoSyntax): string[] {
  const { defaultValue, isEnum, jsonName } = field;
  const options: string[] = [];
  if (defaultValue !== undefined) {
    options.push(`default = ${isEnum ? defaultValue : literalOf(defaultValue)}`);
  }
  if (jsonName !== undefined && jsonName !== camelCase(field.name)) {
    options.push(`json_name = ${literalOf(jsonName)}`);
  }
  return [...options, ...settingsOf(optionsOfField(field, syntax))];
}

function printReserved(message: MessageDefinition, syntax: ProtoSyntax): string[] {
  const { ranges, names } = message.reservations();
  const numbers = ranges.map(({ from, to }) =>
    from === to ? from : `${from} to ${to === MAX_FIELD_NUMBER ? 'max' : to}`,
  );
  return [numbers, names.map((name) => (isEdition(syntax) ? name : `"${name}"`))]
    .filter((list) => list.length)
    .map((list) => `reserved ${list.join(', ')};`);
}
