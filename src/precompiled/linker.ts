import { createCodec } from '../compile/class-codec.js';
import {
  planOfRoot,
  type BackEnd,
  type Body,
  type ClassCodec,
  type CodecOf,
} from '../compile/context.js';
import type { Judge, judgeOf } from '../compile/rules.js';
import type { Declaration } from '../contracts/declarations.js';
import { declarationOf, registry } from '../contracts/registry.js';
import { nameOf } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import type { Root } from '../framing/message.js';
import type { ModuleOptions, PrecompiledRoots } from '../model/any-model.js';
import { Roots } from '../model/roots.js';
import { resolveDeclaration } from '../model/picks.js';
import { membersOf, type ClassPlan, type ValuePlan } from '../plan/plan.js';
import { cached } from '../types/cache.js';
import type { Class } from '../types/expressions.js';
import { isThunk } from '../types/source-text.js';
import { expandPlan, type ShortPlan } from './short-plan.js';
import { survey, type Survey } from './survey.js';

/** Raise it with any change to what generated source expects of the runtime, or to a survey. */
export const MODULE_FORMAT = 5;
const OLDEST_FORMAT = 3;

export interface Settings extends ModuleOptions {
  readonly format: number;
  /** The model whose registrations count. Without it, those of the default model do. */
  readonly source?: () => { catalog: NonNullable<typeof registry.defaultCatalog> };
  /** Whether any option of `basis` was not the default, which is all that a program without a model has. */
  readonly isConfigured?: boolean;
  /** Only a module whose contracts have rules imports it. */
  readonly judgeOf?: typeof judgeOf;
}

interface ClassPart extends BackEnd {
  readonly plan: ShortPlan;
  readonly guards?: string;
  codec?: ClassCodec;
}

interface RootPart {
  readonly name: string;
  body(codecOf: CodecOf): Body;
  root?: Root;
}

/**
 * The part of a module for one class, or for one other type at the root.
 * @param declared Checks the hash of the survey, and gives what the survey reached.
 * @param use Names the part for a class that this one needs.
 */
export type Unit = (
  declared: (hash: string, isClass?: boolean) => unknown[],
  use: (type: Class, unit: Unit) => void,
) => ClassPart | RootPart;

export type Entry = readonly [type: unknown, unit: Unit];

/** The members whose guards a reader was generated for. */
export function guardsIn(plan: ClassPlan): string {
  return membersOf(plan)
    .flatMap(({ setsSpecified }, index) =>
      setsSpecified === undefined ? [] : `${index}${setsSpecified ? 's' : ''}`,
    )
    .join();
}

const subjectOf = (type: unknown): string =>
  typeof type === 'function' ? nameOf(type) : 'this type';

function refuseStale(subject: string): never {
  const reason = 'the precompiled model is out of date for it. Run protocontract compile again';
  invalidModel(subject, reason);
}

/** Joins the parts of a module to the classes as they are declared now. */
export class Linker extends Roots implements PrecompiledRoots {
  private readonly linked = new Map<unknown, Map<Unit, ClassPart | RootPart>>();
  private readonly declarations = new Map<Class, Declaration>();
  private readonly catalog;

  constructor(
    readonly settings: Settings,
    private readonly entries: readonly Entry[],
  ) {
    super();
    this.catalog = settings.source?.().catalog ?? registry.defaultCatalog;
    const options = this.catalog?.options as Record<string, unknown> | undefined;
    const hasChanged = options
      ? Object.entries(settings.basis ?? {}).some(([name, value]) => options[name] !== value)
      : settings.isConfigured;
    if (hasChanged) refuseStale("the model's options");
    if (!(settings.format >= OLDEST_FORMAT && settings.format <= MODULE_FORMAT)) {
      refuseStale('this version of protocontract');
    }
  }

  isContract(type: Class): boolean {
    return !!this.declarationOf(type).options;
  }

  protected createRoot(type: unknown): Root {
    while (typeof type === 'function' && !this.isContract(type as Class) && isThunk(type))
      type = type();
    const entry = this.entries.find(([other]) => other === type) ?? this.entryLike(type);
    // A class that no input exports may still be reached from one that does.
    this.link(entry ? [entry] : this.entries);
    const [own, unit] = entry ?? [type];
    const part = this.linked.get(own)?.get(unit!);
    if (part && 'body' in part)
      return (part.root ??= this.rootWith(part.name, part.body(this.codecOf)));
    const body = part ? this.load(part) : this.codecOf(type as Class);
    if (body) return this.rootWith(body.plan.name, body);
    const fix =
      'Export it from an input, as in export const People = [Person], and run protocontract compile again';
    invalidModel(
      subjectOf(type),
      `the precompiled model does not have it. ${fix}`,
      'NOT_A_CONTRACT',
    );
  }

  private rootWith(name: string, body: Body): Root {
    return { name, body, limits: this.settings.limits, judge: this.judgeOf(planOfRoot(body)) };
  }

  judgeOf(plan: ValuePlan): Judge | undefined {
    return this.settings.judgeOf?.(plan, this.codecOf, this.settings.limits.maxDepth);
  }

  /** One type can be spelt in several ways, such as `[Person]` and `[() => Person]`. */
  private entryLike(type: unknown): Entry | undefined {
    const { hash, reached } = this.survey(type, false);
    return this.entries.find(([other]) => {
      const found = this.survey(other, false);
      return found.hash === hash && found.reached.every((each, index) => each === reached[index]);
    });
  }

  readonly declarationOf = (type: Class): Declaration =>
    cached(
      this.declarations,
      type,
      () => this.catalog?.declarationOf(type) ?? resolveDeclaration(type, declarationOf),
    );

  private survey(type: unknown, isClass: boolean): Survey {
    return survey(type, isClass, this.declarationOf);
  }

  readonly codecOf: CodecOf = (type, level) => {
    const part = [...(this.linked.get(type)?.values() ?? [])].find(
      (each) => 'plan' in each && each.plan.level === level,
    );
    return (part && this.load(part as ClassPart))!;
  };

  /** Checks all that the entries reach before any of it is used. */
  private link(entries: readonly Entry[]): void {
    const parts = new Map<unknown, Map<Unit, ReturnType<Unit>>>();
    const queue = [...entries];
    for (const [type, unit] of queue) {
      const units = cached(parts, type, () => new Map());
      if (units.has(unit) || this.linked.get(type)?.has(unit)) continue;
      const declared = (hash: string, isClass = typeof type === 'function'): unknown[] => {
        const found = this.survey(type, isClass);
        return found.hash === hash ? found.reached : refuseStale(subjectOf(type));
      };
      units.set(
        unit,
        unit(declared, (...entry) => queue.push(entry)),
      );
    }
    for (const [type, units] of parts) {
      for (const [unit, part] of units) cached(this.linked, type, () => new Map()).set(unit, part);
    }
  }

  private load(part: ClassPart): ClassCodec {
    if (part.codec) return part.codec;
    const plan = expandPlan(part.plan);
    part.codec = createCodec(plan, this.codecOf, {
      ...part,
      reader: (guarded, codecOf) =>
        guardsIn(guarded) === (part.guards ?? '')
          ? part.reader(guarded, codecOf)
          : refuseStale(plan.name),
    });
    part.codec.mayHaveGuards ||= !!part.guards;
    return part.codec;
  }
}
