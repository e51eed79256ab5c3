// The definitions of a file as protoc would describe them.
import { camelCase, pascalCase } from '../names.js';
import type {
  EnumDefinition,
  FieldDefinition,
  FileDefinition,
  MessageDefinition,
  TypeName,
} from '../proto/definitions.js';
import { literalOf } from '../proto/literals.js';
import { isEdition, isProto3Optional, optionsOfEnum, optionsOfField } from '../proto/syntax.js';
import type { Descriptor } from './encode.js';

const EDITION_2023 = 1000;

const unlessEmpty = (options: object): object | undefined =>
  Object.keys(options).length > 0 ? options : undefined;

export class FileDescriber {
  /** By full name, with a dot in front. */
  readonly messages = new Map<string, Descriptor>();
  /** By path. */
  readonly methods = new Map<string, { inputType: string; outputType: string }>();
  readonly descriptor: Descriptor;
  private readonly scope: string;

  constructor(
    name: string,
    private readonly file: FileDefinition,
  ) {
    const { syntax } = file;
    const scope = (this.scope = file.package && `.${file.package}`);
    this.descriptor = {
      name,
      package: file.package || undefined,
      dependency: [...file.imports.keys()].sort(),
      messageType: file.messages.map((message) => this.message(message, scope)),
      enumType: file.enums.map((each) => this.enum(each)),
      service: file.services.map((service) => ({
        name: service.name,
        method: service.methods.map((method) => {
          const types = {
            inputType: this.fullName(method.request, scope),
            outputType: this.fullName(method.response, scope),
          };
          this.methods.set(`/${`${scope}.${service.name}`.slice(1)}/${method.name}`, types);
          return {
            name: method.name,
            ...types,
            clientStreaming: method.requestStream || undefined,
            serverStreaming: method.responseStream || undefined,
          };
        }),
      })),
      syntax: isEdition(syntax) ? 'editions' : syntax,
      edition: isEdition(syntax) ? EDITION_2023 : undefined,
    };
  }

  private fullName({ name, isLocal }: TypeName, owner: string): string {
    return name.startsWith('.') ? name : `${isLocal ? this.scope : owner}.${name}`;
  }

  private enum(definition: EnumDefinition): Descriptor {
    return {
      name: definition.name,
      value: definition.values.map(([name, number]) => ({ name, number })),
      options: unlessEmpty(optionsOfEnum(definition, this.file.syntax)),
    };
  }

  private message(message: MessageDefinition, outer: string): Descriptor {
    const scope = `${outer}.${message.name}`;
    const fields = message.fieldGroups().flat();
    const oneofs = [...new Set(fields.flatMap(({ oneof }) => oneof ?? []))];
    const taken = new Set([...oneofs, ...message.typeNames, ...fields.map(({ name }) => name)]);
    // proto3 puts an optional field in a oneof of its own, after the real ones.
    const addOneof = ({ name }: FieldDefinition): number => {
      let own = name.startsWith('_') ? name : `_${name}`;
      while (taken.has(own)) own = `X${own}`;
      taken.add(own);
      return oneofs.push(own) - 1;
    };
    const field = fields.map((each) => {
      const described = this.field(each, scope);
      if (each.oneof !== undefined) return { ...described, oneofIndex: oneofs.indexOf(each.oneof) };
      const isOptional = isProto3Optional(each, this.file.syntax);
      return isOptional
        ? { ...described, oneofIndex: addOneof(each), proto3Optional: true }
        : described;
    });
    const nested = new Set([...fields.flatMap(({ group }) => group ?? []), ...message.messages]);
    const { ranges, names } = message.reservations();
    const descriptor = {
      name: message.name,
      field,
      nestedType: [
        ...fields.filter(({ mapKey }) => mapKey).map((each) => this.mapEntry(each, scope)),
        ...[...nested].map((each) => this.message(each, scope)),
      ],
      enumType: message.enums.map((each) => this.enum(each)),
      oneofDecl: oneofs.map((name) => ({ name })),
      reservedRange: ranges.map(({ from, to }) => ({ start: from, end: to + 1 })),
      reservedName: names,
    };
    this.messages.set(scope, descriptor);
    return descriptor;
  }

  private field(field: FieldDefinition, owner: string): Descriptor {
    const { name, number, cardinality, mapKey } = field;
    const { syntax } = this.file;
    const isRequired = cardinality === 'required' && syntax === 'proto2';
    return {
      name,
      number,
      label: `LABEL_${cardinality === 'repeated' ? 'REPEATED' : isRequired ? 'REQUIRED' : 'OPTIONAL'}`,
      ...(mapKey
        ? { type: 'TYPE_MESSAGE', typeName: `${owner}.${pascalCase(name)}Entry` }
        : this.type(field, owner)),
      defaultValue: defaultOf(field),
      options: unlessEmpty(optionsOfField(field, syntax)),
      jsonName: field.jsonName ?? camelCase(name),
    };
  }

  private type({ type, group, isMessage, isEnum }: FieldDefinition, owner: string): Descriptor {
    const kind = group ? 'GROUP' : isMessage ? 'MESSAGE' : isEnum && 'ENUM';
    return kind
      ? { type: `TYPE_${kind}`, typeName: this.fullName(type, owner) }
      : { type: `TYPE_${type.name.toUpperCase()}` };
  }

  private mapEntry(field: FieldDefinition, owner: string): Descriptor {
    const part = (name: string, number: number): Descriptor => ({
      name,
      number,
      label: 'LABEL_OPTIONAL',
      jsonName: name,
    });
    return {
      name: `${pascalCase(field.name)}Entry`,
      field: [
        { ...part('key', 1), type: `TYPE_${field.mapKey!.toUpperCase()}` },
        { ...part('value', 2), ...this.type(field, owner) },
      ],
      options: { mapEntry: true },
    };
  }
}

/** Text stands as it is, and bytes as they do between the quotes of a literal. */
function defaultOf({ defaultValue }: FieldDefinition): string | undefined {
  if (defaultValue === undefined || typeof defaultValue === 'string') return defaultValue;
  return literalOf(defaultValue).replace(/^"|"$/g, '');
}
