import type { ModuleDescription, Reference } from '../../schema/translate/description.js';
import { Names } from '../../schema/translate/names.js';
import { keyOf, referencesOf } from './references.js';

/** One file to print. */
export interface Unit {
  readonly module: ModuleDescription;
  /** What it exports each of its declarations as, by `keyOf`. */
  readonly exported: ReadonlyMap<string, string>;
  /** The modules that it imports in a cycle, which may not have loaded when it does. */
  readonly cycle: ReadonlySet<string>;
}

/**
 * Modules may import each other as long as they only read the imports later. No import order
 * suits a cycle through a base class, an enum or a service, so its declarations share one file.
 */
export function untangle(modules: readonly ModuleDescription[]): Unit[] {
  const paths = new Set(modules.map(({ path }) => path.toLowerCase()));
  const units = cyclesOf(modules).flatMap((group): Unit[] => {
    const cycle = new Set(group.map(({ path }) => path));
    const loadsApart = group.every((module) =>
      referencesOf(module).every(
        ({ target, isEager }) =>
          !isEager || target.module === module.path || !cycle.has(target.module),
      ),
    );
    if (loadsApart) return group.map((module) => unitOf(module, cycle));
    let path = `${group[0].path}.shared`;
    while (paths.has(path.toLowerCase())) path += '_';
    return share(group, path);
  });
  const positions = new Map(modules.map(({ path }, index) => [path, index]));
  const positionOf = ({ module }: Unit): number => positions.get(module.path) ?? modules.length;
  return units.sort((a, b) => positionOf(a) - positionOf(b));
}

function unitOf(module: ModuleDescription, cycle: ReadonlySet<string>): Unit {
  const exported = new Map(module.declarations.map((each) => [keyOf(each), each.identifier]));
  return { module, exported, cycle };
}

function share(group: readonly ModuleDescription[], path: string): Unit[] {
  const names = Names.ofModule();
  const declarations = group.flatMap((module) => module.declarations);
  const exported = new Map(declarations.map((each) => [keyOf(each), names.claimFor(each)]));
  const moved = (reference: Reference) => ({
    target: { module: path, identifier: exported.get(keyOf(reference))! },
    as: reference.identifier,
  });
  const cycle = new Set<string>();
  const fronts = group.map((module) => {
    const reExports = [...module.declarations.map(moved), ...(module.reExports ?? [])];
    return unitOf({ ...module, declarations: [], reExports }, cycle);
  });
  const notes = ['These declarations need each other while they load, so they share a module.'];
  return [
    ...fronts,
    { module: { path, banner: group[0].banner, notes, declarations }, exported, cycle },
  ];
}

/** The strongly connected components of the imports, by Tarjan's algorithm. */
function cyclesOf(modules: readonly ModuleDescription[]): ModuleDescription[][] {
  const byPath = new Map(modules.map((module) => [module.path, module]));
  const depths = new Map<ModuleDescription, number>();
  const stack: ModuleDescription[] = [];
  const groups: ModuleDescription[][] = [];
  /** Returns the lowest place on the stack that the module leads back to. */
  const visit = (module: ModuleDescription): number => {
    if (depths.has(module)) return depths.get(module)!;
    const depth = stack.push(module) - 1;
    depths.set(module, depth);
    let lowest = depth;
    for (const { target } of referencesOf(module)) {
      const imported = byPath.get(target.module);
      if (imported) lowest = Math.min(lowest, visit(imported));
    }
    if (lowest < depth) return lowest;
    const group = stack.splice(depth).sort((a, b) => (a.path < b.path ? -1 : 1));
    for (const member of group) depths.set(member, Infinity);
    groups.push(group);
    return Infinity;
  };
  modules.forEach(visit);
  return groups;
}
