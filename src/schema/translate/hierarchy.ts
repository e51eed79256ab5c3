import type { Options } from './options.js';
import type { Field, File, Message, Schema } from './schema.js';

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
      this.link(file);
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
      const fields = base.fields.filter((field) => field.oneof?.name === 'subtype');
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
  }

  private rootOf(message: Message): Message {
    const base = this.bases.get(message);
    return base ? this.rootOf(base) : message;
  }
}
