// A module spells out only what sets a plan apart, and shares what its members have in common.
import type { Key } from '../contracts/declarations.js';
import { plainMember, type ClassPlan, type LevelPlan, type MemberPlan } from '../plan/plan.js';

/** What a member's number and key do not tell. Members of one type mostly have the same. */
export type Traits = Partial<MemberPlan> & Pick<MemberPlan, 'value'>;

type ShortLevel = Partial<Omit<LevelPlan, 'members'>> & {
  readonly members: readonly (readonly [number: number, key: Key, traits: Traits])[];
};

export type ShortPlan = Partial<Omit<ClassPlan, 'levels'>> & {
  readonly levels: readonly ShortLevel[];
};

/** The plan with every part that writing and reading need. */
export function expandPlan(plan: ShortPlan): ClassPlan {
  const levels = plan.levels.map((level) => ({
    dialect: 'protobuf-net',
    subTypes: [],
    ...level,
    members: level.members.map(([number, key, traits]) => ({
      ...plainMember(number, key, traits.value),
      ...traits,
    })),
  }));
  const { type, name } = levels[levels.length - 1];
  return { type, name, options: {}, ignored: [], callbacks: {}, ...plan, levels } as ClassPlan;
}
