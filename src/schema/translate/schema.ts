import { describe } from '../../errors/describe.js';
import { invalidModel, ModelError } from '../../errors/errors.js';
import { Serializer } from '../../model/runtime-type-model.js';
import { cached } from '../../types/cache.js';
import { isIdentifier } from '../names.js';
import type { Reference } from './description.js';
import {
  SourceCodeInfo,
  type EnumDescriptor,
  type EnumValueDescriptor,
  type FieldDescriptor,
  type FileDescriptor,
  type Location,
  type MessageDescriptor,
  type MethodDescriptor,
  type ServiceDescriptor,
} from './descriptors.js';
import { camelCase, Names } from './names.js';

export interface File {
  readonly descriptor: FileDescriptor;
  /** Nested ones included, and the entries of maps left out. */
  readonly messages: Message[];
  readonly enums: Enum[];
  /** Those that did not become fields of its own messages. */
  readonly extensions: Extension[];
  readonly services: Service[];
  /** The comments on the `syntax`, `edition` and `package` statements. */
  readonly header: Location[];
}

/** What a module exports. */
export interface Named {
  readonly file: File;
  /** With the package, after a dot, as fields refer to it. */
  readonly fullName: string;
  /** Without the package: `Outer.Inner`. */
  readonly name: string;
  /** What its module exports it as. */
  identifier: string;
  readonly comments: Location | undefined;
}

export interface Message extends Named {
  readonly kind: 'message';
  readonly descriptor: MessageDescriptor;
  /** Its own, and the extensions that its own file declares. */
  readonly fields: Field[];
}

export interface Enum extends Named {
  readonly kind: 'enum';
  readonly descriptor: EnumDescriptor;
  readonly values: readonly (Commented<EnumValueDescriptor> & { readonly identifier: string })[];
}

export interface Service extends Named {
  readonly descriptor: ServiceDescriptor;
  readonly methods: readonly Commented<MethodDescriptor>[];
}

export interface Extension extends Named, Field {}

interface Commented<Descriptor> {
  readonly descriptor: Descriptor;
  readonly comments: Location | undefined;
}

export interface Field extends Commented<FieldDescriptor> {
  /** The full name of an extension, without a leading dot. */
  readonly extensionName?: string;
  /** Missing for the oneof that a compiler makes up for a proto3 `optional`. */
  readonly oneof?: Oneof;
}

export interface Oneof {
  readonly name: string;
  readonly comments: Location | undefined;
}

// The field numbers of descriptor.proto, which the paths of comments consist of.
const IN_FILE = { messages: 4, enums: 5, services: 6, extensions: 7 };
const IN_MESSAGE = { fields: 2, messages: 3, enums: 4, extensions: 6, oneofs: 8 };
const IN_ENUM = { values: 2 };
const IN_SERVICE = { methods: 2 };
const HEADER = { syntax: 12, edition: 14, package: 2 };

/** Each nested name repeats those around it, so long ones would multiply the size of a schema. */
const MAX_NAME_LENGTH = 1000;

export function refuse(reason: string): never {
  return invalidModel('the descriptors', reason);
}

/** The path of a file's module, without an extension. */
export function modulePath(file: File): string {
  return file.descriptor.name.replace(/\.proto$/, '');
}

export function referenceTo({ file, identifier, fullName }: Named): Reference {
  const alias = fullName.slice(1).replaceAll('.', '_');
  return { module: modulePath(file), identifier, alias, fullName };
}

/** The descriptors of some files, with types flattened, named and joined to their comments. */
export class Schema {
  readonly files = new Map<string, File>();
  /** By `fullName`. The entries of maps are among them. */
  readonly types = new Map<string, Message | Enum>();
  private readonly fullNames = new Set<string>();
  /** By the message that they extend. */
  private readonly extensions = new Map<string, FieldDescriptor[]>();
  private readonly fieldsByNumber = new Map<Message, Map<number, FieldDescriptor>>();

  constructor(descriptors: readonly FileDescriptor[]) {
    for (const descriptor of descriptors) {
      const { name } = descriptor;
      if (this.files.has(name)) refuse(`they hold the file ${describe(name)} twice`);
      this.files.set(name, this.read(descriptor));
    }
  }

  /** Undefined for a scalar. */
  typeOf({ name, typeName }: FieldDescriptor): Message | Enum | undefined {
    const type = this.types.get(typeName);
    if (typeName && !type) throw lacks(typeName, name);
    return type;
  }

  messageNamed(typeName: string, user: string): Message {
    const type = this.types.get(typeName);
    if (type?.kind !== 'message') throw lacks(typeName, user);
    return type;
  }

  /** The message's own field of this number, or else an extension from any file. */
  fieldAt(message: Message, number: number): FieldDescriptor | undefined {
    return cached(this.fieldsByNumber, message, () => {
      const fields = [
        ...(this.extensions.get(message.fullName) ?? []),
        ...message.descriptor.fields,
      ];
      return new Map(fields.map((field) => [field.number, field]));
    }).get(number);
  }

  private read(descriptor: FileDescriptor): File {
    const { sourceCodeInfo, package: packageName } = descriptor;
    if (packageName && !packageName.split('.').every(isIdentifier)) {
      refuse(`${describe(packageName)} is no valid package`);
    }
    const info = sourceCodeInfo && Serializer.deserialize(SourceCodeInfo, sourceCodeInfo);
    const locations = new Map(info?.locations.map((location) => [location.path.join(), location]));
    const header = Object.values(HEADER).flatMap((number) => locations.get(`${number}`) ?? []);
    const file: File = {
      descriptor,
      messages: [],
      enums: [],
      extensions: [],
      services: [],
      header,
    };
    const extensions: Extension[] = [];
    const namedAt = (steps: string[], comments: Location | undefined): Named => {
      const name = steps.join('.');
      const fullName = packageName ? `.${packageName}.${name}` : `.${name}`;
      if (fullName.length - 1 > MAX_NAME_LENGTH) {
        refuse(`the name ${describe(fullName.slice(1))} has over ${MAX_NAME_LENGTH} characters`);
      }
      if (!isIdentifier(steps[steps.length - 1])) {
        refuse(`${describe(name)} in ${describe(descriptor.name)} is no valid name`);
      }
      if (this.fullNames.has(fullName)) refuse(`${fullName.slice(1)} is declared twice`);
      this.fullNames.add(fullName);
      return { file, fullName, name, identifier: steps.join('_'), comments };
    };

    const visit = (scope: FileDescriptor | MessageDescriptor, outer: string[], path: number[]) => {
      const numbers = scope === descriptor ? IN_FILE : IN_MESSAGE;
      const at = (...steps: number[]) => info && locations.get([...path, ...steps].join());
      const named = (name: string, comments?: Location) => namedAt([...outer, name], comments);
      scope.enums.forEach((each, index) => {
        const names = Names.ofEnum();
        const values = each.values.map((value, valueIndex) => ({
          descriptor: value,
          identifier: names.claim(value.name),
          comments: at(numbers.enums, index, IN_ENUM.values, valueIndex),
        }));
        const type = named(each.name, at(numbers.enums, index));
        this.add({ ...type, kind: 'enum', descriptor: each, values });
      });
      scope.messages.forEach((each, index) => {
        const inside = (...steps: number[]) => at(numbers.messages, index, ...steps);
        const fields = fieldsOf(each, inside);
        this.add({ ...named(each.name, inside()), kind: 'message', descriptor: each, fields });
        visit(each, [...outer, each.name], [...path, numbers.messages, index]);
      });
      scope.extensions.forEach((each, index) => {
        const extension = named(each.name, at(numbers.extensions, index));
        const identifier = [...outer, camelCase(each.name)].join('_');
        const extensionName = extension.fullName.slice(1);
        extensions.push({ ...extension, descriptor: each, identifier, extensionName });
      });
    };
    visit(descriptor, [], []);

    descriptor.services.forEach((each, index) => {
      const at = (...steps: number[]) => locations.get([IN_FILE.services, index, ...steps].join());
      const methods = each.methods.map((method, methodIndex) => ({
        descriptor: method,
        comments: at(IN_SERVICE.methods, methodIndex),
      }));
      file.services.push({ ...namedAt([each.name], at()), descriptor: each, methods });
    });
    for (const extension of extensions) {
      const { extendee } = extension.descriptor;
      cached(this.extensions, extendee, () => []).push(extension.descriptor);
      const target = this.types.get(extendee);
      const isField =
        target?.kind === 'message' &&
        target.file === file &&
        !target.descriptor.options?.messageSetWireFormat;
      (isField ? target.fields : file.extensions).push(extension);
    }
    nameExports(file);
    return file;
  }

  private add(type: Message | Enum): void {
    this.types.set(type.fullName, type);
    if (type.kind === 'enum') type.file.enums.push(type);
    else if (!type.descriptor.options?.mapEntry) type.file.messages.push(type);
  }
}

function lacks(typeName: string, user: string): ModelError {
  return new ModelError('INVALID_MODEL', `The request lacks ${typeName}, used by ${user}`);
}

function fieldsOf(
  message: MessageDescriptor,
  at: (...steps: number[]) => Location | undefined,
): Field[] {
  const oneofs = message.oneofs.map(({ name }, index) => ({
    name,
    comments: at(IN_MESSAGE.oneofs, index),
  }));
  return message.fields.map((descriptor, index) => {
    const { oneofIndex, proto3Optional } = descriptor;
    const oneof = oneofIndex === undefined || proto3Optional ? undefined : oneofs[oneofIndex];
    return { descriptor, comments: at(IN_MESSAGE.fields, index), oneof };
  });
}

/** Top-level types choose first, so that adding a nested type or a service never renames one. */
function nameExports({ enums, messages, services, extensions }: File): void {
  const names = Names.ofModule();
  const types = [...enums, ...messages]
    .map((type) => ({ type, depth: type.name.split('.').length }))
    .sort((a, b) => a.depth - b.depth)
    .map(({ type }) => type);
  for (const each of [...types, ...services, ...extensions]) {
    each.identifier = names.claim(each.identifier);
  }
}
