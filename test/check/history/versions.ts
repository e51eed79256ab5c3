// One version of some random contracts. Each class, member and enum value has an id that no change
// touches, and by which the values of two versions are compared.
import {
  DataFormat,
  enumOf,
  mapOf,
  objectOf,
  ProtoError,
  setOf,
  type Dialect,
  type MemberOptions,
  type TypeExpression,
} from '../../../src';
import {
  build,
  type Built,
  type Classes,
  type Contracts,
  type Member,
  type Values,
} from '../contracts';
import { LEAVES, type Leaf } from '../leaves';

export const DIALECTS: Dialect[] = ['protobuf-net', 'standard'];

export const HOLDERS = [
  'single',
  'single',
  'single',
  'optional',
  'optional',
  'default',
  'mandatory',
  'oneof',
  'oneof',
  'wrapped',
  'list',
  'packed',
  'set',
  'nulls',
  'map',
  'box',
] as const;

export interface MemberSpec {
  id: number;
  name: string;
  number: number;
  holder: (typeof HOLDERS)[number];
  /** The index of a leaf, the id of a class, or the enum. */
  type: { leaf: number } | { class: number } | 'enum';
  sample: number;
  isGroup: boolean;
}

export interface ClassSpec {
  id: number;
  /** The id of the class that this one began as a copy of, or its own. */
  origin: number;
  /** Several classes may have one name. */
  name: string;
  base?: { id: number; number: number };
  isPrivate?: boolean;
  isAbstract?: boolean;
  skipConstructor?: boolean;
  takesUnknown?: boolean;
  /** Whether its oneof is a union. */
  hasUnion?: boolean;
  members: MemberSpec[];
  /** The sample that the constructor gives a member, its base's too, by the member's id. */
  initial: Record<number, number>;
}

export interface Spec {
  dialect: Dialect;
  classes: ClassSpec[];
  values: { id: number; name: string; number: number }[];
}

export interface Version extends Built {
  spec: Spec;
}

export function unlessRefused<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof ProtoError) return undefined;
    throw error;
  }
}

export const classOf = (spec: Spec, id: number) => spec.classes.find((each) => each.id === id)!;
/** The class, and then its bases. */
export const lineageOf = (spec: Spec, each: ClassSpec): ClassSpec[] =>
  each.base ? [each, ...lineageOf(spec, classOf(spec, each.base.id))] : [each];
export const leafOf = ({ type }: MemberSpec): Leaf | undefined =>
  type !== 'enum' && 'leaf' in type ? LEAVES[type.leaf] : undefined;
export const heldId = ({ type }: MemberSpec): number | undefined =>
  type !== 'enum' && 'class' in type ? type.class : undefined;
export const isList = ({ holder }: MemberSpec) => /^(list|packed|set|nulls)$/.test(holder);
export const sampleOf = ({ samples }: Leaf, index: number) => samples[index % samples.length];

function declare(member: MemberSpec, colors: TypeExpression): Member {
  const { type, holder, sample, isGroup } = member;
  const leaf = leafOf(member);
  const options: Partial<Record<typeof holder, MemberOptions>> = {
    optional: { optional: true },
    default: { defaultValue: (leaf ? sampleOf(leaf, sample) : sample) as number },
    mandatory: { mandatory: true },
    oneof: { oneof: 'choice' },
    wrapped: { nullWrappedValue: true },
    nulls: { nullWrappedValue: true },
    packed: { isPacked: true },
  };
  const typeOf = (classes: Classes): TypeExpression => {
    const item = type === 'enum' ? colors : (leaf?.type ?? classes[`K${heldId(member)}`]);
    if (holder === 'map') return mapOf('string', item);
    if (holder === 'box') return objectOf({ [1 + (sample % 2)]: item });
    return holder === 'set' ? setOf(item) : isList(member) ? [item] : item;
  };
  const format = isGroup && !leaf ? { dataFormat: DataFormat.Group } : {};
  return [member.number, typeOf, { ...format, ...leaf?.options, ...options[holder] }];
}

/** The messages that a constructor made, and not a reader. */
export const initials = new WeakSet<object>();

/** A message starts with the same sample in each of its plain scalars. */
function initialValues(spec: Spec, owner: ClassSpec, classes: Classes): Values {
  const values: Values = {};
  for (const member of lineageOf(spec, owner).flatMap(({ members }) => members)) {
    const [sample, leaf, id] = [owner.initial[member.id], leafOf(member), heldId(member)];
    if (sample === undefined || member.holder !== 'single') continue;
    if (leaf) values[member.name] = sampleOf(leaf, sample);
    if (id === undefined) continue;
    const message = (values[member.name] = Object.create(classes[`K${id}`].prototype));
    initials.add(message);
    for (const inner of lineageOf(spec, classOf(spec, id)).flatMap(({ members }) => members)) {
      if (!/^(single|mandatory)$/.test(inner.holder) || heldId(inner) !== undefined) continue;
      message[inner.name] = leafOf(inner) ? sampleOf(leafOf(inner)!, sample) : 0;
    }
  }
  return values;
}

/** Undefined if the contracts are not valid. */
export function versionOf(spec: Spec): Version | undefined {
  const colors = enumOf(
    Object.fromEntries(spec.values.map(({ name, number }) => [name, number])),
    'Color',
  );
  const contracts: Contracts = {};
  for (const each of spec.classes) {
    const { id, name, base, isPrivate, isAbstract, skipConstructor, takesUnknown } = each;
    const cases = each.members.filter(({ holder }) => each.hasUnion && holder === 'oneof');
    const declared = (members: MemberSpec[]) =>
      Object.fromEntries(members.map((member) => [member.name, declare(member, colors)]));
    contracts[`K${id}`] = {
      base: base && [`K${base.id}`, base.number],
      options: { name, isAbstract, skipConstructor },
      isPrivate,
      takesUnknown,
      initial: (classes) => initialValues(spec, each, classes),
      members: declared(each.members.filter((member) => !cases.includes(member))),
      unions:
        cases.length > 0
          ? { [`union${id}`]: declared(cases.map((member) => ({ ...member, holder: 'single' }))) }
          : {},
    };
  }
  return unlessRefused(() => {
    const built = build(contracts, { dialect: spec.dialect });
    // The lock has not validated the classes that nothing reaches.
    for (const { id } of spec.classes)
      built.model.catalog.current().planner.planRoot(built.classes[`K${id}`], '');
    return { ...built, spec };
  });
}
