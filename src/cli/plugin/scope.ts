import { posix } from 'node:path';
import type { Hierarchy } from './hierarchy.js';
import { braced } from './layout.js';
import { quote } from './literals.js';
import { Names } from './names.js';
import type { Options } from './options.js';
import type { Enum, File, Message, Schema } from './schema.js';

export interface Context {
  readonly schema: Schema;
  readonly hierarchy: Hierarchy;
  readonly options: Options;
}

/** The path of a file's module, without an extension. */
export function modulePath(file: File): string {
  return file.descriptor.name.replace(/\.proto$/, '');
}

/** What one generated module has declared and imported so far. */
export class Scope {
  /** The classes whose declarations have begun, with the names of all their properties. */
  readonly declared = new Map<Message, readonly string[]>();
  private readonly names: Names;
  private readonly library = new Set<string>();
  private readonly imports = new Map<File, Map<Message | Enum, string>>();
  private usesForward = false;

  constructor(
    readonly file: File,
    readonly context: Context,
  ) {
    this.names = Names.ofModule([...file.enums, ...file.messages].map((type) => type.identifier));
  }

  get isFromProtobufNet(): boolean {
    return this.context.hierarchy.isFromProtobufNet(this.file);
  }

  get importedFiles(): File[] {
    return [...this.imports.keys()];
  }

  /** Imports a name from protocontract. */
  use(name: string): string {
    this.library.add(name);
    return name;
  }

  /** What this module calls a type, which it imports if it must. */
  refer(type: Message | Enum): string {
    if (type.file === this.file) return type.identifier;
    const imported = this.imports.get(type.file) ?? new Map<Message | Enum, string>();
    this.imports.set(type.file, imported);
    if (!imported.has(type)) {
      const qualified = type.fullName.slice(1).replaceAll('.', '_');
      const isTaken = this.names.has(type.identifier);
      imported.set(type, this.names.claim(isTaken ? qualified : type.identifier));
    }
    return imported.get(type)!;
  }

  /** The type of a property that holds one message. */
  annotate(type: Message): string {
    if (type.file !== this.file || this.declared.has(type)) return this.refer(type);
    this.usesForward = true;
    return `Forward<${type.identifier}>`;
  }

  importLines(): string[] {
    const library = [...this.library].sort((a, b) => a.localeCompare(b, 'en'));
    const lines = library.length > 0 ? braced('import ', library, " from 'protocontract';") : [];
    for (const [file, types] of this.imports) {
      const names = [...types].map(([{ identifier }, local]) =>
        local === identifier ? local : `${identifier} as ${local}`,
      );
      lines.push(...braced('import ', names.sort(), ` from ${quote(this.specifierOf(file))};`));
    }
    return lines;
  }

  helperLines(): string[] {
    if (!this.usesForward) return [];
    return [
      '/** Keeps `emitDecoratorMetadata` from reading a class before its declaration. */',
      'type Forward<T> = T;',
    ];
  }

  private specifierOf(file: File): string {
    const folder = posix.dirname(`/${modulePath(this.file)}`);
    const path = posix.relative(folder, posix.dirname(`/${modulePath(file)}`));
    const module = posix.join(path, posix.basename(modulePath(file)));
    const extension = this.context.options.import_extension;
    const prefix = module.startsWith('../') ? '' : './';
    return prefix + module + (extension === 'none' ? '' : `.${extension}`);
  }
}
