import { ModelError } from '../../errors/errors.js';
import { snapshotOf } from '../../model/resolve.js';
import { Serializer } from '../../model/runtime-type-model.js';
import { TypeModel } from '../../model/type-model.js';
import type { ValuePlan } from '../../plan/plan.js';
import type { Planner } from '../../plan/planner.js';
import type { Service } from '../../service/service.js';
import { cached } from '../../types/cache.js';
import { Contents } from '../proto/contents.js';
import type { FileDefinition } from '../proto/definitions.js';
import { refuse } from '../proto/names.js';
import type { SchemaOptions } from '../proto/options.js';
import { optionsFor } from '../proto/services.js';
import { FileDescriber } from './describe.js';
import { providedContents } from './provided.js';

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

/** The files that define some services, and all that those import. */
export function describeServices(services: readonly Service[]): FileDescriber[] {
  const files = new Map<string, FileDefinition>();
  const imported = new Map<string, Map<string, ValuePlan | undefined>>();

  const add = (name: string, file: FileDefinition, planner: Planner): void => {
    files.set(name, file);
    for (const [origin, types] of file.imports) {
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

  for (const group of groupsOf(services)) {
    const options = optionsFor(group, {
      model: (group[0].model as TypeModel | undefined) ?? Serializer,
    });
    const { planner } = snapshotOf(options.model);
    add(
      `${group[0].name.replaceAll('.', '/')}.proto`,
      define(new Contents(planner, group, []), options),
      planner,
    );
  }
  return [...files].map(([name, file]) => new FileDescriber(name, file));
}
