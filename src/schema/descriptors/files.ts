import { ModelError } from '../../errors/errors.js';
import { snapshotOf } from '../../model/resolve.js';
import { RuntimeTypeModel, Serializer } from '../../model/runtime-type-model.js';
import { TypeModel } from '../../model/type-model.js';
import type { ClassPlan, ValuePlan } from '../../plan/plan.js';
import type { Planner } from '../../plan/planner.js';
import type { Service } from '../../service/service.js';
import { cached } from '../../types/cache.js';
import { bclMessages, SECONDS, WRAPPED_TYPES, type Messages } from '../built-in-messages.js';
import { Struct } from '../json-value.js';
import { Contents } from '../proto/contents.js';
import type { FileDefinition } from '../proto/definitions.js';
import { refuse } from '../proto/names.js';
import type { SchemaOptions } from '../proto/options.js';
import { optionsFor } from '../proto/services.js';
import { FileDescriber } from './describe.js';

/** Nobody gives reflection options, so it takes the first that can describe the contracts. */
const ATTEMPTS = ([undefined, 'proto2', 'edition2023'] as const).flatMap((syntax) =>
  [false, true].map((includeEnumNamePrefix) => ({
    syntax,
    includeEnumNamePrefix,
    numbersClashes: true,
  })),
);

function define(contents: Contents, options: SchemaOptions = {}): FileDefinition {
  for (const attempt of ATTEMPTS.slice(0, -1)) {
    try {
      return contents.define({ ...options, ...attempt });
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
    }
  }
  return contents.define({ ...options, ...ATTEMPTS.at(-1) });
}

/** Those of one package and one model share a file, and so their messages. */
function groupsOf(services: readonly Service[]): Service[][] {
  const packages = new Map<string, Map<unknown, Service[]>>();
  for (const service of services) {
    if (service.model && !(service.model instanceof TypeModel)) {
      const fix =
        'For reflection, pass { ...service, model } with a RuntimeTypeModel of the same options';
      refuse(`the service ${service.name}`, `its model is precompiled. ${fix}`);
    }
    const byModel = cached(packages, service.name.replace(/[^.]*$/, ''), () => new Map());
    cached(byModel, snapshotOf(service.model), (): Service[] => []).push(service);
  }
  return [...packages.values()].flatMap((byModel) => [...byModel.values()]);
}

/** A file that is made up for services, or for the contracts of a package that has none. */
class PackageFile {
  /** The contracts of its package that any file has come across, by full name. */
  readonly contracts = new Map<string, ClassPlan>();
  readonly imports = new Set<PackageFile>();

  constructor(
    readonly name: string,
    readonly options: SchemaOptions,
    readonly planner: Planner,
    readonly services: readonly Service[] = [],
  ) {}

  reaches(other: PackageFile, seen = new Set<PackageFile>()): boolean {
    seen.add(this);
    return (
      this === other || [...this.imports].some((it) => !seen.has(it) && it.reaches(other, seen))
    );
  }
}

/** The files that define some services, and all that those import. */
export function describeServices(services: readonly Service[]): FileDescriber[] {
  const files = new Map<string, FileDefinition>();
  const imported = new Map<string, Map<string, ValuePlan | undefined>>();
  const homes = new Map<string, PackageFile>();

  const add = (name: string, file: FileDefinition, planner: Planner): void => {
    files.set(name, file);
    for (const [origin, types] of file.imports) {
      if ([...homes.values()].some((home) => home.name === origin)) continue;
      const known = cached(imported, origin, () => new Map());
      const added = [...types].filter(([fullName]) => !known.has(fullName));
      if (added.length === 0) continue;
      // The file is defined anew whenever more is taken from it.
      for (const [fullName, plan] of added) known.set(fullName, plan);
      const contents =
        providedContents(origin) ?? new Contents(planner, [], [...known.values()], origin);
      add(origin, define(contents), planner);
    }
  };

  const pending = new Set<PackageFile>();
  for (const group of groupsOf(services)) {
    const options = optionsFor(group, {
      model: (group[0].model as TypeModel | undefined) ?? Serializer,
    });
    const { planner } = snapshotOf(options.model);
    const file = new PackageFile(`${pathOf(group[0].name)}.proto`, options, planner, group);
    pending.add(file);
    cached(homes, options.package!, () => file);
  }

  // A contract is defined in its own package, since an `Any` names it so. A file that cannot import
  // it from there defines a copy: imports may not go in a circle, and models may disagree.
  const fileFor = (file: PackageFile, plan: ClassPlan): string | undefined => {
    const { fullName, options, level } = plan;
    const { planner } = file;
    const name = options.package;
    if (!name || level || services.some((service) => service.name === fullName)) return undefined;
    const home = cached(homes, name, () => {
      return new PackageFile(`${pathOf(name)}/package-types.proto`, { package: name }, planner);
    });
    if (home.planner !== planner) return undefined;
    if (!home.contracts.has(fullName) && home !== file) pending.add(home);
    if (cached(home.contracts, fullName, () => plan) !== plan || home.reaches(file))
      return undefined;
    file.imports.add(home);
    return home.name;
  };

  // A Set's iterator also visits what is added on the way, so a file that gains types is done again.
  for (const file of pending) {
    pending.delete(file);
    const { planner } = file;
    const roots = [...file.contracts.values()].map(({ type, level }): ValuePlan => ({
      kind: 'message',
      type,
      level,
      group: false,
    }));
    const contents = new Contents(planner, file.services, roots, undefined, (plan) =>
      fileFor(file, plan),
    );
    add(file.name, define(contents, file.options), planner);
  }
  return [...files].map(([name, file]) => new FileDescriber(name, file));
}

const pathOf = (fullName: string): string => fullName.replaceAll('.', '/');

// The files that come with a compiler or with this package. A client of reflection may have none.

const FILES = new Map<string, () => Messages>([
  ['protobuf-net/bcl.proto', bclMessages],
  ['google/protobuf/timestamp.proto', () => ({ Timestamp: SECONDS })],
  ['google/protobuf/duration.proto', () => ({ Duration: SECONDS })],
  ['google/protobuf/empty.proto', () => ({ Empty: {} })],
  [
    'google/protobuf/wrappers.proto',
    () => Object.fromEntries([...WRAPPED_TYPES].map(([name, value]) => [name, { value }])),
  ],
]);

/** Undefined for any other file, which is described from the classes that name it as their origin. */
function providedContents(origin: string): Contents | undefined {
  const messages = FILES.get(origin)?.();
  if (!messages && origin !== 'google/protobuf/struct.proto') return undefined;
  const model = RuntimeTypeModel.create();
  const options = { package: origin.startsWith('google/') ? 'google.protobuf' : 'bcl', origin };
  const types = Object.entries(messages ?? {}).map(([name, fields]) => {
    const meta = model.add(
      class {
        [key: string]: unknown;
      },
      false,
      { ...options, name },
    );
    Object.entries(fields).forEach(([key, type], index) => {
      const defaultValue = type === 'string' ? '' : type === 'bytes' ? new Uint8Array() : undefined;
      meta.add(index + 1, key, type as never, { defaultValue });
    });
    return meta.type;
  });
  const { planner } = snapshotOf(model);
  const roots = (messages ? types : [Struct]).map((type) => planner.planRoot(type, origin));
  return new Contents(planner, [], roots, origin);
}
