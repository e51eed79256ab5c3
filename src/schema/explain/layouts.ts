import {
  isCollection,
  ownLevel,
  type LevelPlan,
  type MemberPlan,
  type ValuePlan,
} from '../../plan/plan.js';
import type { Planner } from '../../plan/planner.js';
import type { Class } from '../../types/expressions.js';
import type { CompatibilityLevel, Dialect } from '../../types/options.js';
import { onWire, outerPlan, type WirePlan } from '../model.js';

/** What a message is expected to hold. */
export interface Layout {
  readonly name: string;
  readonly dialect: Dialect;
  readonly slots: ReadonlyMap<number, Slot>;
  /** Present for a contract, as opposed to a map entry, a wrapper or a box. */
  readonly level?: LevelPlan;
  /** A box picks the field by the type, so another type is more than another encoding. */
  readonly hasFixedTypes?: boolean;
}

/** What one field number of a message is expected to hold. */
export interface Slot {
  readonly name: string;
  /** The declaration that decides its form, such as `OrderLine.quantity`. */
  readonly subject: string;
  readonly value: WirePlan;
  /** What one field on the wire holds: an item, if the value is a list. */
  readonly item: Exclude<WirePlan, { kind: 'list' }>;
  readonly member?: MemberPlan;
  /** Present if the item has fields of its own. Lazy, since contracts may be recursive. */
  readonly inner?: () => Layout;
}

/** Makes layouts from plans, one for each contract. */
export class Layouts {
  private readonly ofContracts = new Map<LevelPlan, Layout>();

  constructor(private readonly planner: Planner) {}

  /** A message is its own root. Any other value is field 1 of one. */
  root(plan: ValuePlan, name: string): Layout {
    const value = onWire(plan);
    const { dialect } = this.planner.options;
    return value.kind === 'message' || value.kind === 'boxed'
      ? this.slot(name, name, value, dialect).inner!()
      : this.holder(name, name, value, dialect);
  }

  private contract(type: Class, holderLevel?: CompatibilityLevel): Layout {
    const level = ownLevel(this.planner.planClass(type, holderLevel));
    let layout = this.ofContracts.get(level);
    if (layout) return layout;
    const { name, dialect } = level;
    const slots = new Map<number, Slot>();
    for (const member of level.members) {
      const { label, value } = member;
      const slot = this.slot(label.replace(/^\./, ''), name + label, value, dialect);
      slots.set(member.number, { ...slot, member });
    }
    for (const { number, type, group } of level.subTypes) {
      const subject = this.planner.hierarchy.nameOf(type);
      const value = { kind: 'message', type, group } as const;
      const inner = (): Layout => this.contract(type);
      slots.set(number, { name: subject, subject, value, item: value, inner });
    }
    this.ofContracts.set(level, (layout = { name, dialect, slots, level }));
    return layout;
  }

  private holder(name: string, subject: string, value: ValuePlan, dialect: Dialect): Layout {
    const slot = this.slot(isCollection(value) ? 'items' : 'value', subject, value, dialect);
    return { name, dialect, slots: new Map([[1, slot]]) };
  }

  private slot(name: string, subject: string, plan: ValuePlan, dialect: Dialect): Slot {
    const value = onWire(plan);
    const item = (value.kind === 'list' ? onWire(value.item) : value) as Slot['item'];
    const slot = { name, subject, value, item };
    if (item.kind === 'scalar' || item.kind === 'builtIn') return slot;
    let layout: Layout | undefined;
    return { ...slot, inner: () => (layout ??= this.inside(item, subject, dialect)) };
  }

  private inside(
    plan: Exclude<Slot['item'], { codec: unknown }>,
    subject: string,
    dialect: Dialect,
  ): Layout {
    const part = (number: number, name: string, value: ValuePlan): [number, Slot] => [
      number,
      this.slot(name, `${subject}.${name}`, value, dialect),
    ];
    switch (plan.kind) {
      case 'message':
        return this.contract(outerPlan(plan, this.planner).type, plan.level);
      case 'wrapper':
        return this.holder('null wrapper', subject, plan.inner, dialect);
      case 'map': {
        const slots = new Map([part(1, 'key', plan.key), part(2, 'value', plan.value)]);
        return { name: 'map entry', dialect, slots };
      }
      case 'boxed': {
        const slots = new Map(plan.layout.map(({ number, value }) => part(number, 'value', value)));
        return { name: 'object', dialect, slots, hasFixedTypes: true };
      }
    }
  }
}
