// The verdicts against the serializer itself: what the old contracts wrote is read with the new.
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
} from '../../src';
import { compareLocks, isUnsafe } from '../../src/cli/check';
import { membersOf } from '../../src/plan/plan';
import { seededRandom, type Random } from '../support/random';
import {
  build,
  one,
  throughFile,
  type Built,
  type Classes,
  type Contracts,
  type Member,
  type Values,
} from './contracts';
import { LEAVES, type Leaf } from './leaves';

const DIALECTS: Dialect[] = ['protobuf-net', 'standard'];

function unlessRefused<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof ProtoError) return undefined;
    throw error;
  }
}

describe.each(DIALECTS)('in the dialect %s', (dialect) => {
  test.each([false, true])(
    'a new type is called safe exactly if it is (packed: %s)',
    (isPacked) => {
      const versions = LEAVES.filter(({ packs }) => packs || !isPacked).map((leaf) => {
        const member: Member = [1, [leaf.type], { ...leaf.options, isPacked }];
        const { model, classes, lock } = build(one({ items: member }), { dialect });
        const bytes = model.for(classes.A).serialize({ items: leaf.samples });
        const read = (input: Uint8Array) =>
          unlessRefused(() =>
            (model.deserialize(classes.A, input).items as unknown[]).map(leaf.meaning).join(),
          );
        return { leaf, lock, bytes, read };
      });
      const wrong = versions.flatMap((old) =>
        versions.flatMap((now) => {
          const isCalledSafe = !compareLocks(old.lock, now.lock).changes.some(isUnsafe);
          // Only this dialect has times finer than a tick, and no sample does.
          const mayRound = old.lock.classes.A.fields[1].of!.as === 'nanoseconds' && !isCalledSafe;
          const isSafe = now.read(old.bytes) === old.read(old.bytes);
          return isCalledSafe === isSafe || mayRound
            ? []
            : [`${old.leaf.name} to ${now.leaf.name}: ${isSafe}`];
        }),
      );
      expect(wrong).toEqual([]);
    },
  );
});

// Each class, member and enum value has an id that no change touches, and by which the values are compared.
const HOLDERS = [
  'single',
  'optional',
  'optional',
  'default',
  'oneof',
  'wrapped',
  'list',
  'packed',
  'set',
  'nulls',
  'map',
  'box',
] as const;

interface MemberSpec {
  id: number;
  name: string;
  number: number;
  holder: (typeof HOLDERS)[number];
  /** The index of a leaf, the id of a class, or the enum. */
  type: { leaf: number } | { class: number } | 'enum';
  sample: number;
  isGroup: boolean;
}

interface ClassSpec {
  id: number;
  name: string;
  base?: { id: number; number: number };
  isAbstract?: boolean;
  members: MemberSpec[];
}

interface Spec {
  dialect: Dialect;
  classes: ClassSpec[];
  values: { id: number; name: string; number: number }[];
}

interface Version extends Built {
  spec: Spec;
}

const classOf = (spec: Spec, id: number) => spec.classes.find((each) => each.id === id)!;
const lineageOf = (spec: Spec, each: ClassSpec): ClassSpec[] =>
  each.base ? [each, ...lineageOf(spec, classOf(spec, each.base.id))] : [each];
const leafOf = ({ type }: MemberSpec): Leaf | undefined =>
  type !== 'enum' && 'leaf' in type ? LEAVES[type.leaf] : undefined;
const isList = ({ holder }: MemberSpec) => /^(list|packed|set|nulls)$/.test(holder);

function declare(member: MemberSpec, spec: Spec, colors: TypeExpression): Member {
  const { type, holder, sample, isGroup } = member;
  const leaf = leafOf(member);
  const options: Partial<Record<typeof holder, MemberOptions>> = {
    optional: { optional: true },
    default: {
      defaultValue: (leaf ? leaf.samples[sample % leaf.samples.length] : sample) as number,
    },
    oneof: { oneof: 'choice' },
    wrapped: { nullWrappedValue: true },
    nulls: { nullWrappedValue: true },
    packed: { isPacked: true },
  };
  const typeOf = (classes: Classes): TypeExpression => {
    const item =
      type === 'enum'
        ? colors
        : 'leaf' in type
          ? leaf!.type
          : classes[classOf(spec, type.class).name];
    if (holder === 'map') return mapOf('string', item);
    if (holder === 'box') return objectOf({ [1 + (sample % 2)]: item });
    return holder === 'set' ? setOf(item) : isList(member) ? [item] : item;
  };
  const format = isGroup && !leaf ? { dataFormat: DataFormat.Group } : {};
  return [member.number, typeOf, { ...format, ...leaf?.options, ...options[holder] }];
}

/** Undefined if the contracts are not valid. */
function versionOf(spec: Spec): Version | undefined {
  const colors = enumOf(
    Object.fromEntries(spec.values.map(({ name, number }) => [name, number])),
    'Color',
  );
  const contracts: Contracts = {};
  for (const { name, base, isAbstract, members } of spec.classes) {
    contracts[name] = {
      base: base && [classOf(spec, base.id).name, base.number],
      options: { isAbstract },
      members: Object.fromEntries(members.map((each) => [each.name, declare(each, spec, colors)])),
    };
  }
  return unlessRefused(() => ({ ...build(contracts, { dialect: spec.dialect }), spec }));
}

class Author {
  private nextId = 100;
  private freed: { owner: number; number: number } | undefined;

  constructor(private readonly random: Random) {}

  pick<T>(items: readonly T[]): T {
    return items[this.random(items.length)];
  }

  private type(spec: Spec): MemberSpec['type'] {
    const kind = this.random(8);
    if (kind < 2) return { class: this.pick(spec.classes).id };
    return kind === 2 ? 'enum' : { leaf: this.random(LEAVES.length) };
  }

  private member(spec: Spec): MemberSpec {
    const id = this.nextId++;
    const [number, sample, isGroup] = [1 + this.random(7), this.random(3), this.random(4) === 0];
    return {
      id,
      name: `m${id}`,
      number,
      holder: this.pick(HOLDERS),
      type: this.type(spec),
      sample,
      isGroup,
    };
  }

  first(): Version {
    const spec: Spec = {
      dialect: this.pick(DIALECTS),
      values: [0, 1, 2].map((id) => ({ id, name: `V${id}`, number: id })),
      classes: [0, 1, 2, 3].map((id) => ({ id, name: `C${id}`, members: [] })),
    };
    spec.classes[2].base = { id: 1, number: 8 };
    spec.classes[3].base = { id: 1 + this.random(2), number: 9 };
    let version = versionOf(spec)!;
    for (let count = 0; count < 12; count++) {
      const next = structuredClone(version.spec);
      this.pick(next.classes).members.push(this.member(next));
      version = versionOf(next) ?? version;
    }
    return version;
  }

  /** One random change, which may leave the contracts invalid. */
  change(old: Spec): Spec {
    const spec = structuredClone(old);
    const owner = this.pick(spec.classes);
    const { members } = owner;
    const [member = this.member(spec), other = member] = [this.pick(members), this.pick(members)];
    const [value, otherValue] = [this.pick(spec.values), this.pick(spec.values)];
    const [id, number] = [this.nextId++, 1 + this.random(10)];
    const kin = spec.classes.filter(
      (each) => each.base?.id === owner.id || each.id === owner.base?.id,
    );
    const remove = () => (owner.members = members.filter((each) => each !== member));
    const drop = () => remove() && (this.freed = { owner: owner.id, number: member.number });
    const reuse = () =>
      this.freed &&
      classOf(spec, this.freed.owner)?.members.push({
        ...this.member(spec),
        number: this.freed.number,
      });
    const near =
      leafOf(member) && (LEAVES.indexOf(leafOf(member)!) + 1 + this.random(4)) % LEAVES.length;
    this.pick<() => unknown>([
      () => members.push(this.member(spec)),
      () => members.push(this.member(spec)),
      drop,
      drop,
      reuse,
      reuse,
      () => (member.name = `m${id}`),
      () => (member.number = number),
      () => ([member.number, other.number] = [other.number, member.number]),
      () => kin.length > 0 && remove() && this.pick(kin).members.push(member),
      () => (member.type = this.type(spec)),
      () => near !== undefined && (member.type = { leaf: near }),
      () => near !== undefined && (member.type = { leaf: near }),
      () => (member.holder = this.pick(HOLDERS)),
      () => (member.holder = this.pick(HOLDERS)),
      () => (member.holder = this.pick(HOLDERS)),
      () => members.forEach((each) => each.holder === 'optional' && (each.holder = 'oneof')),
      () => member.holder === 'list' && (member.holder = 'set'),
      () => member.sample++,
      () => (member.isGroup = !member.isGroup),
      () => (owner.name = `C${id}`),
      () => (owner.isAbstract = !owner.isAbstract),
      () => owner.base && (owner.base.number = number),
      () => (owner.base = owner.base || owner.id === 0 ? undefined : { id: 0, number }),
      () => spec.classes.push({ id, name: `C${id}`, base: { id: owner.id, number }, members: [] }),
      () => (spec.dialect = this.pick(DIALECTS)),
      () => (value.name = `V${id}`),
      () => ([value.number, otherValue.number] = [otherValue.number, value.number]),
      () => spec.values.length > 1 && spec.values.splice(spec.values.indexOf(value), 1),
      () =>
        spec.values.some((each) => each.number === number % 4) ||
        spec.values.push({ id, name: `V${id}`, number: number % 4 }),
    ])();
    return spec;
  }

  /** Undefined if the class and its subtypes are all abstract. */
  object(version: Version, id: number, depth: number): Values | undefined {
    const { spec, classes } = version;
    const own = this.pick(
      spec.classes.filter(
        (each) => !each.isAbstract && lineageOf(spec, each).some((base) => base.id === id),
      ),
    );
    if (!own || depth > 2) return undefined;
    const object = new (classes[own.name] as new () => Values)();
    for (const { members } of lineageOf(spec, own)) {
      const chosen = this.pick(members.filter(({ holder }) => holder === 'oneof'));
      for (const member of members) {
        const { type, holder } = member;
        if (this.random(5) === 0 || (holder === 'oneof' && member !== chosen)) continue;
        const item = (): unknown =>
          type === 'enum'
            ? this.pick(spec.values).number
            : 'leaf' in type
              ? this.pick(LEAVES[type.leaf].samples)
              : this.object(version, type.class, depth + 1);
        const items = Array.from(
          { length: isList(member) || holder === 'map' ? this.random(4) : 1 },
          item,
        ).filter((each) => each !== undefined);
        if (holder === 'nulls') items.push(null as never);
        if (holder === 'map')
          object[member.name] = new Map(items.map((each, index) => [`${index}`, each]));
        else
          object[member.name] =
            holder === 'set' ? new Set(items) : isList(member) ? items : items[0];
      }
    }
    return object;
  }
}

/** A value that is not set has no items, and a single one has one. */
function itemsOf(member: MemberSpec, value: unknown): [key: unknown, item: unknown][] {
  if (value == null) return [];
  if (value instanceof Map) return [...value];
  return [...(isList(member) ? [...(value as unknown[])] : [value]).entries()];
}

/** How the object that the new contracts read differs from the one that the old ones read. */
function alteration(old: Version, a: Values, now: Version, b: Values): string | undefined {
  const [from, to] = [[old, a] as const, [now, b] as const].map(([{ spec }, object]) =>
    lineageOf(
      spec,
      spec.classes.find(({ name }) => name === object.constructor.name)!,
    ),
  );
  const oldMembers = from.flatMap(({ members }) => members);
  const remaining = now.spec.classes.flatMap(({ members }) => members.map(({ id }) => id));
  const members = to.flatMap((each) => each.members);
  const lost = oldMembers.find(
    ({ id }) => remaining.includes(id) && !members.some((each) => each.id === id),
  );
  if (lost) return `${lost.name} is lost`;
  const plans = membersOf(now.model.catalog.current().planner.planClass(now.classes[to[0].name]));
  for (const member of members) {
    const before = oldMembers.find(({ id }) => id === member.id);
    const absent = plans.find(({ key }) => key === member.name)!.absent?.();
    const expected = before ? itemsOf(before, a[before.name]) : itemsOf(member, absent);
    const found = itemsOf(member, b[member.name]);
    if (`${expected.map(([key]) => key)}` !== `${found.map(([key]) => key)}`)
      return `${member.name} has other items`;
    for (const [index, [, item]] of found.entries()) {
      const [version, oldMember, oldItem] = [
        before ? old : now,
        before ?? member,
        expected[index][1],
      ];
      const isMessage = ({ type }: MemberSpec) => type !== 'enum' && 'class' in type;
      if (item !== null && oldItem !== null && isMessage(member) && isMessage(oldMember)) {
        const inner = alteration(old, oldItem as Values, now, item as Values);
        if (inner) return `${member.name}.${inner}`;
        continue;
      }
      const meaning = (each: MemberSpec, value: unknown) =>
        value === null
          ? null
          : isMessage(each)
            ? 'a message'
            : (leafOf(each)?.meaning(value) ?? `integer ${value}`);
      if (meaning(oldMember, oldItem) !== meaning(member, item))
        return `${member.name} is ${item} for ${oldItem}`;
      if (member.type !== 'enum' || oldMember.type !== 'enum') continue;
      const [oldValue, value] = [version, now].map(({ spec }) =>
        spec.values.find(({ number }) => number === item),
      );
      const isKept = now.spec.values.some(({ id }) => id === oldValue?.id);
      if (oldValue && (value || isKept) && value?.id !== oldValue.id)
        return `${member.name} is another enum value`;
    }
  }
  return undefined;
}

test('after random changes that were all called safe, the data of every version reads unchanged', () => {
  const counts = { safe: 0, unsafe: 0, read: 0 };
  const [first, seeds] = [Number(process.env.SEED ?? 1), Number(process.env.SEEDS ?? 16)];
  for (let seed = first; seed < first + seeds; seed++) {
    const author = new Author(seededRandom(seed));
    let version = author.first();
    let lock = throughFile(version.lock);
    const stored: { version: Version; id: number; bytes: Uint8Array; value: Values }[] = [];
    let isStored = false;
    for (let step = 0; step < 16; step++) {
      for (const { id, name } of isStored
        ? []
        : [...version.spec.classes, ...version.spec.classes]) {
        const { model, classes } = version;
        const object = author.object(version, id, 0);
        const bytes = object && model.serialize(object);
        if (bytes)
          stored.push({ version, id, bytes, value: model.deserialize(classes[name], bytes) });
      }
      isStored = true;
      const next = versionOf(author.change(version.spec));
      if (!next) continue;
      const comparison = compareLocks(lock, next.lock);
      const isSafe = !comparison.changes.some(isUnsafe);
      counts[isSafe ? 'safe' : 'unsafe']++;
      if (!isSafe) continue;
      for (const { version: old, id, bytes, value } of stored) {
        const read = unlessRefused(() =>
          next.model.deserialize(next.classes[classOf(next.spec, id).name], bytes),
        );
        const isSameClass =
          read &&
          classOf(
            next.spec,
            old.spec.classes.find(({ name }) => name === value.constructor.name)!.id,
          ).name === read.constructor.name;
        const problem = isSameClass
          ? alteration(old, value, next, read)
          : 'refused, or of another class';
        if (problem)
          throw new Error(
            `seed ${seed}, step ${step}: ${problem} after ${JSON.stringify(comparison.changes)}`,
          );
        counts.read++;
      }
      [version, lock, isStored] = [next, throughFile(comparison.lock), false];
      expect(compareLocks(lock, next.lock).changes).toEqual([]);
    }
  }
  expect(counts.safe).toBeGreaterThan(seeds * 4);
  expect(counts.unsafe).toBeGreaterThan(seeds * 2);
  expect(counts.read).toBeGreaterThan(seeds * 100);
});
