import type { ClassPlan } from '../../plan/plan.js';
import { cached } from '../../types/cache.js';
import type { Survey } from './survey.js';

/** A full name in its two parts. */
interface Qualified {
  readonly package: string;
  /** The messages that enclose the type, and then its own name. */
  readonly path: readonly string[];
}

/** Where a type is defined: at a path in this file, or in a file to import. */
export type Place =
  | { readonly path: readonly string[]; readonly origin?: undefined }
  | { readonly fullName: string; readonly origin: string };

/** An enum has no `origin`, so the files of Google's are listed. The rest are in descriptor.proto. */
const GOOGLE_ENUMS: Readonly<Record<string, string | undefined>> = {
  NullValue: 'struct',
  Syntax: 'type',
  Field: 'type',
  CodeGeneratorResponse: 'compiler/plugin',
};

function qualified({ options, name }: ClassPlan): Qualified {
  return { package: options.package ?? '', path: name.split('.') };
}

/** Decides the package of a file, and where in it the types of all packages go. */
export class Places {
  readonly package: string;
  private readonly contracts = new Map<string, ClassPlan>();
  private readonly packages: Set<string>;
  /** For a package whose names clash with those before it, the message that holds its types. */
  private readonly holders = new Map<string, string>();

  constructor(
    private readonly survey: Survey,
    givenPackage: string | undefined,
    serviceNames: readonly string[],
  ) {
    const plans = [...survey.plans];
    for (const plan of plans) this.contracts.set(plan.fullName, plan);
    this.packages = new Set([givenPackage ?? '', ...plans.map((plan) => qualified(plan).package)]);
    const names = this.topLevelNames();
    const [first = ''] = names.keys();
    this.package = givenPackage ?? first;
    const canMoveIn = !names.get(first)?.some((name) => serviceNames.includes(name));
    const home = !names.has(this.package) && canMoveIn ? first : this.package;
    const taken = new Set([...serviceNames, ...(names.get(home) ?? []), ...(names.get('') ?? [])]);
    for (const [name, own] of names) {
      if (name === home || name === '') continue;
      if (own.some((each) => taken.has(each))) this.holders.set(name, name.replaceAll('.', '_'));
      else for (const each of own) taken.add(each);
    }
  }

  ofContract(plan: ClassPlan): Place {
    const { fullName } = plan;
    if (this.survey.isImported(plan)) return { fullName, origin: this.survey.originOf(plan)! };
    return this.place(qualified(plan));
  }

  ofEnum(fullName: string): Place {
    const name = this.split(fullName);
    const origin = this.originOfEnum(name);
    return origin ? { fullName, origin } : this.place(name);
  }

  private place({ package: name, path }: Qualified): Place {
    const holder = this.holders.get(name);
    return { path: holder ? [holder, ...path] : path };
  }

  /** Undefined for an enum that this file defines. */
  private originOfEnum({ package: name, path }: Qualified): string | undefined {
    const outer = this.contracts.get([name, path[0]].filter(Boolean).join('.'));
    const isGoogles = /^google\.protobuf(\.compiler)?$/.test(name);
    const googles = isGoogles
      ? `google/protobuf/${GOOGLE_ENUMS[path[0]] ?? 'descriptor'}.proto`
      : undefined;
    const origin = (path.length > 1 ? outer?.options.origin : undefined) ?? googles;
    return origin === this.survey.origin ? undefined : origin;
  }

  /** A package is one that a contract names, or else goes as far as the small letters do. */
  private split(fullName: string): Qualified {
    const steps = fullName.split('.');
    const prefix = (length: number): string => steps.slice(0, length).join('.');
    let length = steps.length - 1;
    while (length > 0 && !this.packages.has(prefix(length))) length--;
    const continues = (): boolean =>
      /^[a-z]/.test(steps[length]) && !this.contracts.has(prefix(length + 1));
    while (length < steps.length - 1 && continues()) length++;
    return { package: prefix(length), path: steps.slice(length) };
  }

  /** By package, in the order that they are reached. The values of an enum stand beside it. */
  private topLevelNames(): Map<string, string[]> {
    const names = new Map<string, string[]>();
    const add = (name: Qualified, ...others: string[]): unknown =>
      cached(names, name.package, () => []).push(name.path[0], ...others);
    for (const plan of this.survey.plans) if (!this.survey.isImported(plan)) add(qualified(plan));
    for (const { name: fullName, values } of this.survey.enums) {
      const name = fullName && this.split(fullName);
      if (!name || this.originOfEnum(name)) continue;
      add(name, ...(name.path.length > 1 ? [] : Object.keys(values).filter((key) => isNaN(+key))));
    }
    return names;
  }
}
