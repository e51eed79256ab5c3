import {
  ownLevel,
  partsOf,
  type ClassPlan,
  type MemberPlan,
  type MessagePlan,
  type ScalarPlan,
  type ValuePlan,
} from '../../plan/plan.js';
import type { Planner } from '../../plan/planner.js';
import type { Class } from '../../types/expressions.js';
import { jsonNamesOf, isWideEnum } from '../enums.js';
import { outerPlan } from '../fields.js';
import type { ProtoSyntax } from './options.js';
import { declaredDefault, isWireZero, presenceOfMember } from './presence.js';

type EnumPlan = NonNullable<ScalarPlan['enum']>;

/** Whether an enum in the member needs a zero, because that is what its absence means. */
function mayReadZero(
  { value, hasPresence, isRequired }: MemberPlan,
  defaultValue: unknown,
): boolean {
  const values = value.kind === 'scalar' && value.enum?.values;
  if (values && defaultValue === 0) return !Object.values(values).includes(0);
  return !hasPresence && value.kind !== 'list' && !(isRequired && defaultValue !== undefined);
}

/** What has to be known of all the types in a file before the first of them is written. */
export class Survey {
  /** The contracts that are reached, without going through one that is imported. */
  readonly plans = new Set<ClassPlan>();
  /** The classes behind `tupleOf`, which have no names of their own. */
  readonly tuples = new Set<Class>();
  readonly enums: EnumPlan[] = [];
  /** The values of the enums that some member reads as zero when it is absent. */
  readonly readAsZero = new Set<object>();
  private readonly fromSchema = new Set<object>();
  private hasDeclaredDefault = false;
  private needsEditions = false;

  /**
   * @param origin The file that is being written again, whose types are not imported.
   * @param fileFor Names a file to import a contract from, for those that have no `origin` option.
   */
  constructor(
    readonly planner: Planner,
    roots: readonly ValuePlan[],
    ofMethods: readonly ValuePlan[],
    readonly origin: string | undefined,
    private readonly fileFor?: (plan: ClassPlan) => string | undefined,
  ) {
    for (const value of ofMethods) this.visit(value, true);
    for (const root of roots) this.visit(root, root.kind !== 'scalar');
    // A Set's iterator also visits what is added on the way.
    for (const plan of this.plans) if (!this.isImported(plan)) this.visitMembers(plan);
  }

  originOf(plan: ClassPlan): string | undefined {
    return plan.options.origin ?? this.fileFor?.(plan);
  }

  isImported(plan: ClassPlan): boolean {
    const origin = this.originOf(plan);
    return origin !== undefined && origin !== this.origin;
  }

  get hasJsonNames(): boolean {
    return this.enums.some(({ values }) => jsonNamesOf(values)?.size);
  }

  /** proto3, unless the classes came from a schema whose defaults it cannot say. */
  get syntax(): ProtoSyntax {
    const startsElsewhere = ({ values }: EnumPlan): boolean =>
      this.fromSchema.has(values) &&
      !this.readAsZero.has(values) &&
      Object.values(values).find((value) => typeof value === 'number') !== 0;
    if (!this.hasDeclaredDefault && !this.enums.some(startsElsewhere)) return 'proto3';
    return this.needsEditions ? 'edition2023' : 'proto2';
  }

  private visitMembers(plan: ClassPlan): void {
    const { options } = plan;
    const level = ownLevel(plan);
    // The plugin sets both. Other classes stay with proto3 unless they ask.
    const isGenerated = options.dialect === 'standard' && !!options.extensible;
    for (const member of level.members) {
      const { value, isRequired } = member;
      const { cardinality, defaultValue } = presenceOfMember(member, level);
      this.needsEditions ||= cardinality === 'implicit';
      this.visit(value, level.dialect !== 'standard' || mayReadZero(member, defaultValue));
      const isDeclared = isRequired ? isGenerated : declaredDefault(member, level) !== undefined;
      if (isDeclared && value.kind === 'scalar' && defaultValue !== undefined) {
        this.hasDeclaredDefault ||= !isWireZero(value.codec, defaultValue);
      }
      for (const part of isGenerated ? [value, ...partsOf(value)] : []) {
        if (part.kind === 'scalar' && part.enum) this.fromSchema.add(part.enum.values);
      }
    }
    for (const { type } of level.subTypes) this.plans.add(this.planner.planClass(type));
  }

  private visit(value: ValuePlan, readsZero: boolean): void {
    this.needsEditions ||= 'group' in value && value.group;
    if (value.kind === 'message') {
      this.plans.add(outerPlan(value, this.planner));
    } else if (value.kind === 'surrogate' && value.isTuple) {
      this.tuples.add((value.wire as MessagePlan).type);
    } else if (value.kind === 'scalar' && value.enum && !isWideEnum(value)) {
      this.enums.push(value.enum);
      if (readsZero) this.readAsZero.add(value.enum.values);
    }
    for (const part of partsOf(value)) this.visit(part, readsZero || value.kind === 'wrapper');
  }
}
