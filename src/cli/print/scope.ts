import { posix } from 'node:path';
import { cached } from '../../types/cache.js';
import type { Unit } from './cycles.js';
import type {
  Declaration,
  ModuleDescription,
  Reference,
} from '../../schema/translate/description.js';
import { braced } from './layout.js';
import { quote } from './literals.js';
import { Names } from '../../schema/translate/names.js';
import { keyOf } from './references.js';
import type { Style } from './style.js';

type EntryPoint = 'protocontract' | 'protocontract/json' | 'protocontract/service';

/** Also the file's extension. */
export type Language = 'ts' | 'js' | 'd.ts';

const renamed = (name: string, as: string): string => (name === as ? name : `${name} as ${as}`);

/** The helpers and temporaries that compilers add to a module all start with an underscore. */
const apartFromHelpers = (name: string): string => (name.startsWith('_') ? `$${name}` : name);

/** What one generated module has declared and imported so far. */
export class Scope {
  readonly module: ModuleDescription;
  callsBigInt = false;
  private readonly names: Names;
  private readonly schemaNames: Set<string>;
  private readonly begun = new Set<string>();
  /** For each specifier, the local name of each import. */
  private readonly library = new Map<string, Map<string, string>>();
  private readonly imports = new Map<string, Map<string, string>>();
  private usesForward = false;

  constructor(
    private readonly unit: Unit,
    readonly style: Style,
    readonly language: Language,
  ) {
    this.module = unit.module;
    this.schemaNames = new Set(unit.exported.values());
    this.names = Names.ofModule([...this.schemaNames]);
  }

  get hasDecorators(): boolean {
    return this.style.syntax === 'decorators';
  }

  /** Source that only TypeScript has. It is not even made for JavaScript, since it may import. */
  typed(source: () => string): string {
    return this.language === 'js' ? '' : source();
  }

  /** Imports a name from the library, under another if the schema has taken it. */
  use(name: string, from: EntryPoint = 'protocontract', modifier: '' | 'type ' = ''): string {
    const imported = cached(this.library, from, () => new Map<string, string>());
    return cached(imported, modifier + name, () => (this.reserve(name) ? name : `${name}$`));
  }

  /** A global that `Names.ofModule` leaves to schemas. */
  global(name: string): string {
    return this.reserve(name) ? name : `globalThis.${name}`;
  }

  /** What this module calls a declaration, which it imports if it must. */
  refer(target: Reference): string {
    const own = this.unit.exported.get(keyOf(target));
    if (own) return apartFromHelpers(own);
    const specifier = this.specifierOf(target.module);
    const imported = cached(this.imports, specifier, () => new Map<string, string>());
    return cached(imported, target.identifier, () => {
      const name = this.names.claimFor(target);
      this.schemaNames.add(name);
      return apartFromHelpers(name);
    });
  }

  /** The start of a declaration, such as `export class Order`. */
  begin(keyword: string, declaration: Declaration): string {
    const key = keyOf(declaration);
    const local = this.refer(declaration);
    this.begun.add(key);
    const exported = local === this.unit.exported.get(key) ? 'export ' : '';
    const ambient = this.language === 'd.ts' && keyword !== 'type' ? 'declare ' : '';
    return `${exported}${ambient}${keyword} ${local}`;
  }

  /**
   * A constant or a static field: its type in a .d.ts file, its value in JavaScript, and both in
   * TypeScript, where `isolatedDeclarations` would not infer the type.
   */
  declare(start: string, type: () => string[], value: () => string[]): string[] {
    const typed = this.typed(() => `: ${type().join('\n')}`);
    const assigned = this.language === 'd.ts' ? '' : ` = ${value().join('\n')}`;
    return `${start}${typed}${assigned};`.split('\n');
  }

  /** The type of a decorated property that holds one instance of a class. */
  annotate(target: Reference): string {
    const key = keyOf(target);
    const mayBeMissing = this.unit.exported.has(key)
      ? !this.begun.has(key)
      : this.unit.cycle.has(target.module);
    if (!mayBeMissing || !this.hasDecorators) return this.refer(target);
    this.usesForward = true;
    return `Forward<${this.refer(target)}>`;
  }

  importLines(): string[] {
    const library = [...this.library].sort(([a], [b]) => (a < b ? -1 : 1));
    return [...library, ...this.imports].flatMap(([specifier, imported]) => {
      const names = [...imported].map(([name, local]) =>
        name.endsWith(` ${local}`) ? name : renamed(name, local),
      );
      names.sort((a, b) => a.localeCompare(b, 'en'));
      return braced('import ', names, ` from ${quote(specifier)};`);
    });
  }

  helperLines(): string[] {
    if (!this.usesForward) return [];
    return [
      '/** Keeps `emitDecoratorMetadata` from reading a class before its declaration. */',
      'type Forward<T> = T;',
    ];
  }

  exportLines(): string[] {
    const late = [...this.unit.exported.values()]
      .filter((name) => apartFromHelpers(name) !== name)
      .map((name) => renamed(apartFromHelpers(name), name));
    const byModule = new Map<string, string[]>();
    for (const { target, as = target.identifier } of this.module.reExports ?? []) {
      cached(byModule, target.module, () => []).push(renamed(target.identifier, as));
    }
    return [
      ...(late.length > 0 ? braced('export ', late, ';') : []),
      ...[...byModule].flatMap(([path, names]) =>
        braced('export ', names, ` from ${quote(this.specifierOf(path))};`),
      ),
    ];
  }

  /** Keeps later imports from taking the name. False if the schema has it already. */
  private reserve(name: string): boolean {
    if (!this.names.has(name)) this.names.claim(name);
    return !this.schemaNames.has(name);
  }

  private specifierOf(path: string): string {
    const foreign = this.style.foreignModules?.get(path);
    if (foreign) return foreign;
    const folder = posix.relative(posix.dirname(`/${this.module.path}`), posix.dirname(`/${path}`));
    const module = posix.join(folder, posix.basename(path));
    const extension = this.style.importExtension;
    const prefix = module.startsWith('../') ? '' : './';
    return prefix + module + (extension === 'none' ? '' : `.${extension}`);
  }
}
