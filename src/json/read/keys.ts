import { describe } from '../../errors/describe.js';
import { Fault } from '../../errors/fault.js';
import { nearName } from '../../errors/suggest.js';
import { isSameProperty, membersOf, type ClassPlan, type MemberPlan } from '../../plan/plan.js';
import { jsonNameOf } from '../../schema/names.js';
import { checkNames } from '../names.js';
import type { JsonRecord } from '../tree.js';

/** How System.Text.Json names the parts of a KeyValuePair, which is a tuple here. */
const PAIR_NAMES: Readonly<Record<string, string | undefined>> = { item1: 'key', item2: 'value' };

/** Finds the field for a key of a JSON object. */
export class Keys<Field extends { readonly member: MemberPlan }> {
  readonly byJsonName = new Map<string, Field>();
  private readonly byOtherName = new Map<string, Field>();
  /** Null where two members differ only in case. */
  private readonly byLowerCase = new Map<string, Field | null>();

  constructor(
    private readonly plan: ClassPlan,
    fields: readonly Field[],
  ) {
    checkNames(plan, jsonNameOf);
    const isDotNet = plan.levels[0].dialect !== 'standard';
    const isPair = !!plan.options.isAutoTuple && fields.length === 2;
    for (const field of fields) {
      const { name, key } = field.member;
      const jsonName = jsonNameOf(field.member);
      this.byJsonName.set(jsonName, field);
      this.byOtherName.set(name, field);
      if (!isDotNet) continue;
      for (const each of [jsonName, name, String(key), (isPair && PAIR_NAMES[name]) || name]) {
        const rival = this.byLowerCase.get(each.toLowerCase());
        this.byLowerCase.set(
          each.toLowerCase(),
          rival === undefined || (rival && isSameProperty(rival.member, field.member))
            ? field
            : null,
        );
      }
    }
  }

  /** For a key that is no JSON name. `found` has the fields that such keys have named so far. */
  findOther(key: string, record: JsonRecord, found: Set<Field>): Field | undefined {
    const field = this.byOtherName.get(key) ?? this.byLowerCase.get(key.toLowerCase());
    if (!field) return undefined;
    if (found.has(field) || Object.hasOwn(record, jsonNameOf(field.member))) {
      const reason = `${describe(key)} and another key both name the member ${field.member.name}`;
      throw new Fault('MALFORMED', reason);
    }
    found.add(field);
    return field;
  }

  refuse(key: string): never {
    const cases = membersOf(this.plan).filter(({ union }) => union === key);
    if (cases.length > 0) {
      const keys = cases.map((member) => describe(jsonNameOf(member))).join(', ');
      throw new Fault('INVALID_VALUE', `in JSON, the union ${key} is one of the keys ${keys}`);
    }
    const near = nearName(key, [...this.byJsonName.keys()]);
    const fix = near
      ? `Did you mean ${describe(near)}?`
      : 'To skip such keys, set ignoreUnknownFields';
    throw new Fault('INVALID_VALUE', `${this.plan.name} has no member ${describe(key)}. ${fix}`);
  }
}
