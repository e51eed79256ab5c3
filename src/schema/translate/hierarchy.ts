import type { Options } from './options.js';
import { refuse, type Field, type File, type Message, type Schema } from './schema.js';

/** Making and planning a class go through its bases by recursion. */
const MAX_BASES = 100;

/** What describing one file depends on. */
export interface Context {
  readonly file: File;
  readonly schema: Schema;
  readonly hierarchy: Hierarchy;
  readonly options: Options;
}

export interface Include {
  readonly field: Field;
  readonly subType: Message;
}

/** Recognizes the files that protobuf-net wrote, and the inheritance in them. */
export class Hierarchy {
  private readonly bases = new Map<Message, Message>();
  private readonly includes = new Map<Message, Include[]>();
  private readonly fromProtobufNet = new Set<File>();

  constructor(
    private readonly schema: Schema,
    dialect: Options['dialect'],
  ) {
    if (dialect === 'standard') return;
    for (const file of schema.files.values()) {
      const { dependencies, package: packageName } = file.descriptor;
      if (packageName === 'google.protobuf') continue;
      if (file.messages.some(hasSubTypes)) this.link(file);
      if (
        dialect === 'protobuf-net' ||
        dependencies.includes('protobuf-net/bcl.proto') ||
        file.messages.some((message) => this.bases.has(message))
      ) {
        this.fromProtobufNet.add(file);
      }
    }
  }

  isFromProtobufNet(file: File): boolean {
    return this.fromProtobufNet.has(file);
  }

  baseOf(message: Message): Message | undefined {
    return this.bases.get(message);
  }

  includesOf(message: Message): readonly Include[] {
    return this.includes.get(message) ?? [];
  }

  private link(file: File): void {
    const uses = new Map<string, number>();
    for (const message of file.messages) {
      const entries = message.descriptor.messages.filter((nested) => nested.options?.mapEntry);
      const fields = message.fields.map((field) => field.descriptor);
      for (const { typeName } of [...fields, ...entries.flatMap((entry) => entry.fields)]) {
        uses.set(typeName, (uses.get(typeName) ?? 0) + 1);
      }
    }
    for (const base of file.messages) {
      const fields = base.fields.filter(isInclude);
      const includes = fields.flatMap((field) => {
        const subType = this.schema.typeOf(field.descriptor);
        // A subclass is always written inside its bases, so no other field may hold it bare.
        const fits =
          subType?.kind === 'message' &&
          subType.file === file &&
          subType.descriptor.name === field.descriptor.name &&
          uses.get(subType.fullName) === 1 &&
          subType !== this.rootOf(base);
        return fits ? [{ field, subType }] : [];
      });
      if (includes.length < fields.length) continue;
      this.includes.set(base, includes);
      for (const { subType } of includes) this.bases.set(subType, base);
    }
    // Links come in any order, so only now has each chain its whole length to check.
    for (const message of file.messages) this.rootOf(message);
  }

  private rootOf(message: Message): Message {
    let root = message;
    for (let count = 0, base; (base = this.bases.get(root)); root = base) {
      if (++count > MAX_BASES) refuse(`${message.name} has over ${MAX_BASES} base classes`);
    }
    return root;
  }
}

const isInclude = ({ oneof }: Field): boolean => oneof?.name === 'subtype';
const hasSubTypes = ({ fields }: Message): boolean => fields.some(isInclude);
