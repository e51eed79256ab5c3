// Whether the contracts of one version read a message as those that wrote it do.
import { construct } from '../../../src/compile/instances';
import { membersOf } from '../../../src/plan/plan';
import type { Values } from '../contracts';
import {
  classOf,
  heldId,
  initials,
  isList,
  leafOf,
  lineageOf,
  unlessRefused,
  type MemberSpec,
  type Version,
} from './versions';

/** A message, with the class that it is read as and the value that its writer reads. */
export interface Stored {
  version: Version;
  id: number;
  bytes: Uint8Array;
  value: Values;
}

/** A value, and the version that it belongs to. */
type Read<T = Values> = readonly [Version, T];

/** What is wrong with the message as `reader` reads it. An older reader may lack its subtype. */
export function alterationOf(
  { version, id, bytes, value }: Stored,
  reader: Version,
  isOlder: boolean,
): string | undefined {
  const type = reader.classes[`K${id}`];
  if (!type) return isOlder ? undefined : 'no class reads it';
  const read = unlessRefused(() => reader.model.deserialize(type, bytes));
  return read ? ofMessage([version, value], [reader, read], isOlder) : 'it is refused';
}

/** A value that is not set has no items, and a single one has one. */
function itemsOf(member: MemberSpec, owner: Values): [key: unknown, item: unknown][] {
  const unions = Object.values(owner) as ({ case?: string; value: unknown } | undefined)[];
  const value = owner[member.name] ?? unions.find((each) => each?.case === member.name)?.value;
  if (value == null) return [];
  if (value instanceof Map) return [...value];
  return [...(isList(member) ? [...(value as unknown[])] : [value]).entries()];
}

function lineageIn([{ spec }, object]: Read) {
  return lineageOf(spec, classOf(spec, Number(/\d+/.exec(object.constructor.name))));
}

function ofMessage(written: Read, read: Read, isOlder: boolean): string | undefined {
  const [[writer, a], [reader, b]] = [written, read];
  const [from, to] = [lineageIn(written), lineageIn(read)];
  const isKnown = (origin: number) => reader.spec.classes.some((each) => each.origin === origin);
  const expected = isOlder ? from.find(({ origin }) => isKnown(origin)) : from[0];
  const isOther = b.constructor.name.startsWith('Other');
  const isRight = isOther ? expected !== from[0] : to[0].origin === expected?.origin;
  if (!isRight) return `a ${a.constructor.name} is read as a ${b.constructor.name}`;

  const [oldMembers, members] = [from, to].map((lineage) =>
    lineage.flatMap((each) => each.members),
  );
  const family = reader.spec.classes.filter(
    (each) => lineageOf(reader.spec, each).at(-1) === to.at(-1),
  );
  const hasId = (list: MemberSpec[], id: number) => list.some((each) => each.id === id);
  const lost = oldMembers.find(
    ({ id }) => !hasId(members, id) && family.some((each) => hasId(each.members, id)),
  );
  if (lost) return `${lost.name} is lost`;

  for (const member of members) {
    const before = oldMembers.find(({ id }) => id === member.id);
    const problem = before
      ? ofMember([writer, before], a, [reader, member], b, isOlder)
      : ofAddedMember(reader, member, b);
    if (problem) return `${member.name}: ${problem}`;
  }
  return undefined;
}

/** A member that the writer did not have must read as absent. */
function ofAddedMember(reader: Version, member: MemberSpec, owner: Values): string | undefined {
  if (initials.has(owner)) return undefined;
  const plan = reader.model.catalog.current().planner.planClass(owner.constructor as never);
  const { absent } = membersOf(plan).find(({ key }) => key === member.name)!;
  const blank = absent ? { [member.name]: absent() } : (construct(plan) as Values);
  return ofMember([reader, member], blank, [reader, member], owner, false);
}

function ofMember(
  [writer, before]: Read<MemberSpec>,
  a: Values,
  [reader, member]: Read<MemberSpec>,
  b: Values,
  isOlder: boolean,
): string | undefined {
  const [expected, found] = [itemsOf(before, a), itemsOf(member, b)];
  // A string that starts empty may become a list that does.
  const hasInitializer = writer.spec.classes.some(({ initial }) => before.id in initial);
  if (hasInitializer && a[before.name] === '' && isList(member) && found.length === 0)
    return undefined;
  if (expected.length !== found.length || expected.some(([key], index) => key !== found[index][0]))
    return 'it has other items';
  const meaning = (each: MemberSpec, value: unknown) =>
    value === null
      ? null
      : heldId(each) !== undefined
        ? 'a message'
        : (leafOf(each)?.meaning(value) ?? `integer ${value}`);
  for (const [index, [, item]] of found.entries()) {
    const oldItem = expected[index][1];
    if (meaning(before, oldItem) !== meaning(member, item)) return `it is ${item} for ${oldItem}`;
    if (meaning(member, item) === 'a message') {
      const inner = ofMessage([writer, oldItem as Values], [reader, item as Values], isOlder);
      if (inner) return inner;
    }
    if (member.type !== 'enum' || before.type !== 'enum') continue;
    const [oldValue, value] = [writer, reader].map(({ spec }) =>
      spec.values.find(({ number }) => number === item),
    );
    const isKept = reader.spec.values.some(({ id }) => id === oldValue?.id);
    if (oldValue && (value || isKept) && value?.id !== oldValue.id)
      return 'it is another enum value';
  }
  return undefined;
}
