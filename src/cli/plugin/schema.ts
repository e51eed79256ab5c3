import type {
  EnumDescriptor,
  FieldDescriptor,
  FileDescriptor,
  Location,
  MessageDescriptor,
} from './descriptors.js';
import { Names } from './names.js';
import { PluginError } from './protocol.js';

export interface File {
  readonly descriptor: FileDescriptor;
  /** Nested ones included, and the entries of maps left out. */
  readonly messages: Message[];
  readonly enums: Enum[];
  /** The comments on the `syntax`, `edition` and `package` statements. */
  readonly header: Location[];
}

interface NamedType {
  readonly file: File;
  /** With the package, after a dot, as fields refer to it. */
  readonly fullName: string;
  /** Without the package: `Outer_Inner`. */
  readonly name: string;
  /** What its module exports it as. */
  identifier: string;
  readonly comments: Location | undefined;
}

export interface Message extends NamedType {
  readonly kind: 'message';
  readonly descriptor: MessageDescriptor;
  /** Its own, and the extensions that its own file declares. */
  readonly fields: Field[];
}

export interface Enum extends NamedType {
  readonly kind: 'enum';
  readonly descriptor: EnumDescriptor;
  readonly values: readonly { identifier: string; comments: Location | undefined }[];
}

export interface Field {
  readonly descriptor: FieldDescriptor;
  readonly comments: Location | undefined;
  /** Missing for the oneof that a compiler makes up for a proto3 `optional`. */
  readonly oneof?: { readonly name: string; readonly comments: Location | undefined };
}

// The field numbers of descriptor.proto, which the paths of comments consist of.
const IN_FILE = { messages: 4, enums: 5, extensions: 7 };
const IN_MESSAGE = { fields: 2, messages: 3, enums: 4, extensions: 6, oneofs: 8 };
const IN_ENUM = { values: 2 };
const HEADER = { syntax: 12, edition: 14, package: 2 };

/** The descriptors of a request, with types flattened, named and joined to their comments. */
export class Schema {
  readonly files = new Map<string, File>();
  private readonly types = new Map<string, Message | Enum>();

  constructor(descriptors: readonly FileDescriptor[]) {
    for (const descriptor of descriptors) this.files.set(descriptor.name, this.read(descriptor));
  }

  /** Undefined for a scalar. */
  typeOf({ name, typeName }: FieldDescriptor): Message | Enum | undefined {
    const type = this.types.get(typeName);
    if (typeName && !type) throw new PluginError(`The request lacks ${typeName}, used by ${name}`);
    return type;
  }

  private read(descriptor: FileDescriptor): File {
    const locations = new Map(
      descriptor.sourceCodeInfo?.locations.map((location) => [location.path.join(), location]),
    );
    const header = Object.values(HEADER).flatMap((number) => locations.get(`${number}`) ?? []);
    const file: File = { descriptor, messages: [], enums: [], header };
    const extensions: Field[] = [];

    const visit = (scope: FileDescriptor | MessageDescriptor, outer: string[], path: number[]) => {
      const numbers = scope === descriptor ? IN_FILE : IN_MESSAGE;
      const at = (...steps: number[]) => locations.get([...path, ...steps].join());
      const named = (ownName: string, comments: Location | undefined): NamedType => {
        const name = [...outer, ownName].join('_');
        const fullName = `.${[descriptor.package, ...outer, ownName].filter(Boolean).join('.')}`;
        return { file, fullName, name, identifier: name, comments };
      };
      scope.enums.forEach((each, index) => {
        const names = Names.ofEnum();
        const values = each.values.map((value, valueIndex) => ({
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
        extensions.push({ descriptor: each, comments: at(numbers.extensions, index) });
      });
    };
    visit(descriptor, [], []);

    for (const extension of extensions) {
      const target = file.messages.find((each) => each.fullName === extension.descriptor.extendee);
      // The extensions of a message set are not laid out as fields.
      if (!target?.descriptor.options?.messageSetWireFormat) target?.fields.push(extension);
    }
    nameTypes([...file.enums, ...file.messages]);
    return file;
  }

  private add(type: Message | Enum): void {
    this.types.set(type.fullName, type);
    if (type.kind === 'enum') type.file.enums.push(type);
    else if (!type.descriptor.options?.mapEntry) type.file.messages.push(type);
  }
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

/** Top-level types choose first, so that adding a nested type never renames one. */
function nameTypes(types: (Message | Enum)[]): void {
  const names = Names.ofModule();
  const depth = (type: NamedType): number => type.fullName.split('.').length;
  for (const type of types.sort((a, b) => depth(a) - depth(b))) {
    type.identifier = names.claim(type.name);
  }
}
