import type { ContractOptions } from '../../contracts/options.js';
import type { ValuePlan } from '../../plan/plan.js';
import { cached } from '../../types/cache.js';
import { MAX_FIELD_NUMBER } from '../../wire/tags.js';
import { isIdentifier } from '../names.js';
import { Scope } from './names.js';
import type { ProtoSyntax } from './options.js';

/** How a field says that it is missing, or that it repeats. */
export type Cardinality = 'implicit' | 'explicit' | 'required' | 'repeated';

export interface TypeName {
  readonly name: string;
  /** Whether the name is a path from the top of this file, which a nested type may hide. */
  readonly isLocal?: boolean;
}

export interface FieldDefinition {
  readonly name: string;
  readonly number: number;
  readonly type: TypeName;
  readonly cardinality: Cardinality;
  readonly isMessage?: boolean;
  readonly isEnum?: boolean;
  readonly oneof?: string;
  /** Makes it a `map<mapKey, type>`. */
  readonly mapKey?: string;
  /** Undefined unless the field could be packed. */
  readonly packed?: boolean;
  /** Whether it is a group, as editions say it. */
  readonly delimited?: boolean;
  /** The body of a proto2 group. */
  readonly group?: MessageDefinition;
  /** As on the wire. For an enum, the name of the value. */
  readonly defaultValue?: unknown;
  readonly jsonName?: string;
  readonly comment?: string;
}

/** The type of a field, and whatever else its value decides. */
export type Typed = Partial<FieldDefinition> & { type: TypeName };

/** What holds types: a file or a message. */
class Container {
  readonly messages: MessageDefinition[] = [];
  readonly enums: EnumDefinition[] = [];
  /** Also the groups and the map entries, which fields define. */
  readonly typeNames = new Set<string>();
  readonly scope = new Scope();
}

export class MessageDefinition extends Container {
  readonly fields: FieldDefinition[] = [];
  reserved: NonNullable<ContractOptions['reserved']> = [];

  constructor(
    readonly name: string,
    readonly type: TypeName = { name },
  ) {
    super();
  }

  /** The fields in the order of a schema, in which those of a oneof stand together. */
  fieldGroups(): FieldDefinition[][] {
    const groups = new Map<unknown, FieldDefinition[]>();
    for (const field of this.fields) cached(groups, field.oneof ?? field, () => []).push(field);
    return [...groups.values()];
  }

  /** protoc refuses overlaps, repeats, and numbers or names that no field could have anyway. */
  reservations(): { ranges: { from: number; to: number }[]; names: string[] } {
    const given = this.reserved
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
    const names = new Set(this.reserved.filter((entry) => typeof entry === 'string'));
    return { ranges, names: [...names].filter(isIdentifier) };
  }
}

export interface EnumDefinition {
  readonly name: string;
  /** By the name of the value. */
  readonly jsonNames: ReadonlyMap<string, string>;
  readonly values: readonly (readonly [name: string, number: number])[];
}

export interface ServiceDefinition {
  readonly name: string;
  readonly methods: readonly {
    readonly name: string;
    readonly request: TypeName;
    readonly response: TypeName;
    readonly requestStream: boolean;
    readonly responseStream: boolean;
  }[];
}

const BCL_TYPES = ['bcl.DateTime', 'bcl.Decimal', 'bcl.Guid', 'bcl.TimeSpan'];

export class FileDefinition extends Container {
  /** By file, the types that are taken from it. One of .NET's or a wrapper has no plan here. */
  readonly imports = new Map<string, Map<string, ValuePlan | undefined>>();
  readonly services: ServiceDefinition[] = [];
  private readonly importedNames = new Set<string>();
  private readonly byPath = new Map<string, MessageDefinition>();
  /** Those that so far only enclose other types, and that a contract may still turn out to be. */
  private readonly shells = new Set<MessageDefinition>();
  /** Empty for none. */
  readonly package: string;

  constructor(
    readonly syntax: ProtoSyntax,
    packageName: string,
    private readonly numbersClashes = false,
  ) {
    super();
    this.package = packageName;
  }

  importType(fullName: string, origin: string, plan?: ValuePlan): TypeName {
    cached(this.imports, origin, () => new Map()).set(fullName, plan);
    const names = BCL_TYPES.includes(fullName) ? BCL_TYPES : [fullName];
    for (const name of names) this.importedNames.add(name);
    return { name: `.${fullName}` };
  }

  /** What is imported into this file's package takes names there. Without one, so do packages. */
  claimImports(): void {
    const prefix = this.package && `${this.package}.`;
    const inside = [...this.importedNames]
      .filter((name) => name.startsWith(prefix))
      .map((name) => name.slice(prefix.length).split('.'));
    for (const [name, isPackage] of new Map(inside.map(([first, next]) => [first, !!next]))) {
      const subject = `the imported ${isPackage ? 'package' : 'type'} ${prefix}${name}`;
      this.scope.claim(name, subject, `Set ${prefix ? 'another' : 'the'} package option`);
    }
  }

  /** The file itself for an empty path. Messages on the way are made if they are missing. */
  containerAt(path: readonly string[], subject: string, fix: string): Container {
    if (path.length === 0) return this;
    return cached(this.byPath, path.join('.'), () => {
      const shell = this.add(path, subject, fix);
      this.shells.add(shell);
      return shell;
    });
  }

  /** The path itself, unless its name is taken and clashes are numbered. */
  freePath(path: readonly string[], subject: string, fix: string): readonly string[] {
    if (!this.numbersClashes) return path;
    const { scope } = this.containerAt(path.slice(0, -1), subject, fix);
    let name = path.at(-1)!;
    for (let count = 2; scope.has(name); count++) name = `${path.at(-1)}${count}`;
    return [...path.slice(0, -1), name];
  }

  defineAt(wanted: readonly string[], subject: string, fix: string): MessageDefinition {
    const shell = this.byPath.get(wanted.join('.'));
    if (shell && this.shells.delete(shell)) return shell;
    const path = this.freePath(wanted, subject, fix);
    const message = this.add(path, subject, fix);
    this.byPath.set(path.join('.'), message);
    return message;
  }

  private add(path: readonly string[], subject: string, fix: string): MessageDefinition {
    const owner = this.containerAt(path.slice(0, -1), subject, fix);
    const message = new MessageDefinition(path.at(-1)!, { name: path.join('.'), isLocal: true });
    owner.scope.claim(message.name, subject, fix);
    owner.typeNames.add(message.name);
    owner.messages.push(message);
    return message;
  }
}
