import {
  ancestorsOf,
  propertyOf,
  type Declaration,
  type Key,
  type MemberDeclaration,
} from '../contracts/declarations.js';
import type { ContractOptions } from '../contracts/options.js';
import { invalidModel } from '../errors/errors.js';
import { cached } from '../types/cache.js';
import type { Class } from '../types/expressions.js';
import { DataFormat, type CodecOptions, type CompatibilityLevel } from '../types/options.js';
import { planCallbacks } from './callbacks.js';
import { hasGuard } from './guards.js';
import { Hierarchy } from './hierarchy.js';
import { checkLevel, withAlwaysWritten, withRedeclarations } from './level-checks.js';
import { planMember } from './members.js';
import {
  membersOf,
  partsOf,
  subClassesOf,
  type ClassPlan,
  type LevelPlan,
  type MemberPlan,
  type ValuePlan,
} from './plan.js';
import type { Site } from './site.js';
import { checkOptions, CONTRACT_RULES } from './validate.js';
import { MAKE_IT_A_CONTRACT, planValue } from './values.js';

type PlannerOptions = Omit<CodecOptions, 'dataFormat'> & {
  readonly useImplicitZeroDefaults: boolean;
  readonly pureConstructor: boolean;
  readonly strict: boolean;
};

/** Turns the declarations of a model, as they stand at one moment, into plans. */
export class Planner {
  readonly hierarchy: Hierarchy;
  private readonly plans = new WeakMap<Class, Map<CompatibilityLevel | undefined, ClassPlan>>();
  /** False as long as nothing that has been planned is mandatory or has a `validate` schema. */
  hasRules = false;
  private readonly validated = new WeakSet<ClassPlan>();

  constructor(
    private readonly declarationOf: (type: Class) => Declaration,
    readonly options: PlannerOptions,
  ) {
    this.hierarchy = new Hierarchy(declarationOf);
  }

  /** Undefined for a class that is no contract. */
  readonly contractOptions = (type: Class): ContractOptions | undefined => {
    const { options } = this.declarationOf(type);
    if (options) checkOptions(this.hierarchy.nameOf(type), options, CONTRACT_RULES);
    if (options?.validate) this.hasRules = true;
    return options;
  };

  /** Plans a type that stands at the root of a message, and validates all that it can reach. */
  planRoot(type: unknown, subject: string): ValuePlan {
    // protobuf-net keeps dates and decimals at level 200 when no member holds them.
    const root = planValue(type, { ...this.siteOf(subject, []), compatibilityLevel: 200 });
    for (const plan of this.plansIn(root, this.validated)) this.validated.add(plan);
    return root;
  }

  /** `level` is that of a `MessagePlan`: an auto-tuple has a plan for each level that holds it. */
  planClass(type: Class, level?: CompatibilityLevel): ClassPlan {
    const byLevel = cached(this.plans, type, () => new Map());
    return cached(byLevel, level, () => this.createPlan(type, level));
  }

  /** The plans of all that a value can contain, subtypes included, other than those of `skipped`. */
  plansIn(root: ValuePlan, skipped?: WeakSet<ClassPlan>): Set<ClassPlan> {
    const plans = new Set<ClassPlan>();
    const reach = (plan: ClassPlan): unknown => skipped?.has(plan) || plans.add(plan);
    const visit = (value: ValuePlan): unknown =>
      value.kind === 'message'
        ? reach(this.planClass(value.type, value.level))
        : partsOf(value).forEach(visit);
    visit(root);
    // A Set's iterator also visits what is added on the way.
    for (const plan of plans) {
      for (const level of plan.levels) {
        for (const member of level.members) visit(member.value);
        for (const type of subClassesOf(level)) reach(this.planClass(type));
      }
      reach(this.planClass(plan.levels[0].type, plan.level));
    }
    return plans;
  }

  private createPlan(type: Class, level: CompatibilityLevel | undefined): ClassPlan {
    const chain = this.hierarchy.chainOf(type);
    const lineage = [type, ...ancestorsOf(type)];
    const levels = withRedeclarations(
      chain.map((_, depth) => this.planLevel(chain, depth, lineage, level)),
    );
    const name = this.hierarchy.nameOf(type);
    const options = this.contractOptions(type)!;
    if (options.isAutoTuple && levels[0].subTypes.length > 0) {
      invalidModel(name, 'an auto-tuple cannot be in a hierarchy. Remove isAutoTuple');
    }
    const rules = (options.baseMembers === 'ignore' ? chain : [...lineage].reverse()).flatMap(
      (owner) => this.contractOptions(owner)?.validate ?? [],
    );
    const isForUnknown = levels.at(-2)?.unknownSubType === type;
    const callbacks = lineage
      .reverse()
      .flatMap((owner) => this.declarationOf(owner).callbacks.map((each) => ({ ...each, owner })));
    return {
      type,
      level,
      name,
      fullName: options.package ? `${options.package}.${name}` : name,
      options: {
        ...options,
        pureConstructor: this.isPure(type, levels),
      },
      ignored: lineage.flatMap((owner) => this.declarationOf(owner).ignored),
      isStrict: this.options.strict,
      levels: withAlwaysWritten(levels, options.alwaysWrite),
      extensible:
        chain.some((level) => this.contractOptions(level)!.extensible) ||
        (isForUnknown && options.extensible !== false),
      rules: rules.length > 0 ? rules : undefined,
      callbacks: planCallbacks(type, callbacks),
    };
  }

  /** A pick needs the promise of its whole class, unless reading resets all its members anyway. */
  private isPure(type: Class, levels: readonly LevelPlan[]): boolean {
    const { options, whole } = this.declarationOf(type);
    const isPromised = (whole?.options ?? options)?.pureConstructor ?? this.options.pureConstructor;
    if (!whole) return isPromised;
    const isReset = (member: MemberPlan): boolean =>
      !!member.absent && !hasGuard(member, type.prototype);
    return !!options?.pureConstructor && (isPromised || membersOf({ levels }).every(isReset));
  }

  /** `lineage` is the planned class and everything that it extends, nearest first. */
  private planLevel(
    chain: readonly Class[],
    depth: number,
    lineage: readonly Class[],
    holderLevel: CompatibilityLevel | undefined,
  ): LevelPlan {
    const type = chain[depth];
    const name = this.hierarchy.nameOf(type);
    const options = this.contractOptions(type);
    if (!options) {
      const reason = `it is in a hierarchy, but is not a contract. ${MAKE_IT_A_CONTRACT}`;
      invalidModel(name, reason, 'NOT_A_CONTRACT');
    }
    const position = lineage.indexOf(type);
    const inherited = this.siteOf(name, lineage.slice(position));
    const omitsZeros = options.useImplicitZeroDefaults ?? this.options.useImplicitZeroDefaults;
    const site = {
      ...inherited,
      compatibilityLevel: options.compatibilityLevel ?? holderLevel ?? inherited.compatibilityLevel,
      writesZeros: !!options.isAutoTuple || !omitsZeros,
    };
    const unlinkedEnd = depth > 0 ? lineage.indexOf(chain[depth - 1]) : undefined;
    const declared = this.unignoredMembers(lineage, position);
    for (const base of lineage.slice(position + 1, unlinkedEnd)) {
      const inherited = this.unignoredMembers(lineage, lineage.indexOf(base));
      if (inherited.length > 0 && !options.baseMembers) {
        const baseName = this.hierarchy.nameOf(base);
        invalidModel(
          name,
          `its base ${baseName} has members but does not include it. Link them with @ProtoInclude or @ProtoSubType (before the model is frozen), or set baseMembers to 'flatten' or 'ignore'`,
        );
      }
      if (options.baseMembers === 'flatten') {
        const taken = declared.map(propertyOf);
        declared.push(...inherited.filter((member) => !taken.includes(propertyOf(member))));
      }
    }
    const casesOf = ({ union }: MemberDeclaration): Key[] | undefined =>
      union === undefined
        ? undefined
        : declared.filter((each) => each.union === union).map(({ key }) => key);
    let members = declared.map((member) => planMember(member, lineage[0], site, casesOf(member)));
    this.hasRules ||= members.some(({ isMandatory }) => isMandatory);
    members.sort((a, b) => a.number - b.number);
    if (site.dialect === 'standard') {
      // In a Google schema, a field named `x_specified` is data like any other.
      const keys = new Set<unknown>(members.map((member) => member.key));
      const unlessMember = (key: string | undefined): string | undefined =>
        keys.has(key) ? undefined : key;
      members = members.map((member) => ({
        ...member,
        specifiedKey: unlessMember(member.specifiedKey),
        shouldSerializeKey: unlessMember(member.shouldSerializeKey),
      }));
    }
    const subTypes = this.hierarchy.subTypesOf(type);
    const next = subTypes.find((link) => link.type === chain[depth + 1]);
    const unknownSubType = this.hierarchy.unknownSubTypeOf(type);
    const skipped =
      unknownSubType &&
      lineage
        .slice(position, unlinkedEnd)
        .flatMap((each) => this.declarationOf(each).whole?.members ?? [])
        .map(({ number }) => number);
    const { dialect } = site;
    const level = { type, name, dialect, members, subTypes, next, unknownSubType, skipped };
    checkLevel(level, options.reserved ?? [], this.hierarchy);
    return level;
  }

  /** The members of one class of a lineage that neither it nor a subclass there ignores. */
  private unignoredMembers(lineage: readonly Class[], position: number): MemberDeclaration[] {
    const ignored = lineage
      .slice(0, position + 1)
      .flatMap((type) => this.declarationOf(type).ignored);
    return this.declarationOf(lineage[position]).members.filter(
      (member) => !ignored.includes(propertyOf(member)),
    );
  }

  siteOf(subject: string, lineage: readonly Class[]): Site {
    const inherited = <Option extends 'dialect' | 'compatibilityLevel'>(option: Option) =>
      lineage.map((type) => this.declarationOf(type).options?.[option]).find(Boolean) ??
      this.options[option];
    return {
      subject,
      options: {},
      depth: 0,
      dataFormat: DataFormat.Default,
      dialect: inherited('dialect'),
      compatibilityLevel: inherited('compatibilityLevel'),
      modelLevel: this.options.compatibilityLevel,
      holderLevel: this.options.compatibilityLevel,
      writesZeros: false,
      bytesAsViews: this.options.bytesAsViews,
      includeDateTimeKind: this.options.includeDateTimeKind,
      contractOptions: this.contractOptions,
    };
  }
}
