import {
  isCollection,
  type BoxedPlan,
  type LevelPlan,
  type MapPlan,
  type ValuePlan,
} from '../../plan/plan.js';
import type { Planner } from '../../plan/planner.js';
import type { Class } from '../../types/expressions.js';
import { simpleName } from './names.js';
import { presenceOfMember, presenceOfPart, type Presence } from './presence.js';
import { titleOf } from './shapes.js';

/** A field to be: what the plan says, before a syntax has had its say. */
export interface Part extends Presence {
  readonly name: string;
  readonly number: number;
  readonly value: ValuePlan | SubTypeValue;
  readonly oneof?: string;
  readonly jsonName?: string;
  /** What errors blame, such as `Order.lines`. */
  readonly subject: string;
}

/** The members that a subclass adds, as opposed to a whole value of the class. */
interface SubTypeValue {
  readonly kind: 'subType';
  readonly type: Class;
  readonly group: boolean;
}

export function partsOfLevel(level: LevelPlan, planner: Planner): Part[] {
  const members = level.members.map((member): Part => ({
    ...presenceOfMember(member, level),
    name: member.name,
    number: member.number,
    value: member.value,
    oneof: member.oneof,
    // The name in brackets is an extension's, and no field may have one.
    jsonName: /^\[.*\]$/.test(member.options.jsonName ?? '') ? undefined : member.options.jsonName,
    subject: level.name + member.label,
  }));
  const subTypes = level.subTypes.map(({ number, type, group }): Part => {
    const path = planner.hierarchy.nameOf(type);
    const own = simpleName(path);
    // A message that is nested in its base has taken its own name there.
    const name = path === `${level.name}.${own}` ? `as${own}` : own;
    const subject = `the subtype ${path} of ${level.name}`;
    const value = { kind: 'subType', type, group } as const;
    return { name, number, value, subject, cardinality: 'explicit', oneof: 'subtype' };
  });
  return [...members, ...subTypes];
}

export function partsOfEntry({ key, value }: MapPlan, subject: string): Part[] {
  return [
    { ...presenceOfPart(key), name: 'key', number: 1, value: key, subject: `${subject}.key` },
    { ...presenceOfPart(value), name: 'value', number: 2, value, subject },
  ];
}

/** The one field of a null wrapper, or of a root that is no message. */
export function partsOfHolder(value: ValuePlan, subject: string, emptyIsNull = false): Part[] {
  const presence: Presence = emptyIsNull ? { cardinality: 'explicit' } : presenceOfPart(value);
  const name = isCollection(value) ? 'items' : 'value';
  return [{ ...presence, name, number: 1, value, subject }];
}

export function partsOfBox({ layout }: BoxedPlan, subject: string, planner: Planner): Part[] {
  const titles = layout.map(({ value }) => titleOf(value, planner));
  return layout.map(({ number, value }, index) => {
    const title = titles[index];
    const name = `as${title}${titles.indexOf(title) === index ? '' : number}`;
    return { name, number, value, subject, cardinality: 'explicit', oneof: 'kind' };
  });
}
