// Makes random contracts, changes them, and makes values of them.
import type { Random } from '../../support/random';
import type { Values } from '../contracts';
import { LEAVES } from '../leaves';
import {
  classOf,
  DIALECTS,
  heldId,
  HOLDERS,
  isList,
  leafOf,
  lineageOf,
  versionOf,
  type ClassSpec,
  type MemberSpec,
  type Spec,
  type Version,
} from './versions';

/** The leaves that read as what the constructor left. */
const KEPT = LEAVES.flatMap(({ name }, leaf) =>
  /^(string|bytes|datetime) {}$/.test(name) ? leaf : [],
);

/** The leaves that the next one widens. */
const NARROW = LEAVES.flatMap(({ name }, leaf) => (/int32$|^float/.test(name) ? leaf : []));

export class Author {
  private nextId = 100;
  private dropped: { owner: number; member: MemberSpec } | undefined;

  constructor(private readonly random: Random) {}

  private pick<T>(items: readonly T[]): T {
    return items[this.random(items.length)];
  }

  private type(spec: Spec): MemberSpec['type'] {
    const kind = this.random(9);
    if (kind < 3) return { class: this.pick(spec.classes).id };
    return kind === 3 ? 'enum' : { leaf: kind < 6 ? this.pick(KEPT) : this.random(LEAVES.length) };
  }

  private member(spec: Spec): MemberSpec {
    const id = this.nextId++;
    const [number, sample, isGroup] = [1 + this.random(7), this.random(3), this.random(4) === 0];
    const [holder, type] = [this.pick(HOLDERS), this.type(spec)];
    // A mandatory message could have to hold itself.
    const isEndless = holder === 'mandatory' && type !== 'enum' && 'class' in type;
    return {
      id,
      name: `m${id}`,
      number,
      holder: isEndless ? 'single' : holder,
      type,
      sample,
      isGroup,
    };
  }

  private class(id: number, rest: Partial<ClassSpec> = {}): ClassSpec {
    return { id, origin: id, name: `C${id}`, members: [], initial: {}, ...rest };
  }

  /** A lone class, a hierarchy of three, and two twins that only members reach. */
  first(): Version {
    const spec: Spec = {
      dialect: this.pick(DIALECTS),
      values: [0, 1, 2].map((id) => ({ id, name: `V${id}`, number: id })),
      classes: [
        this.class(0),
        this.class(1, { isAbstract: this.random(2) === 0, takesUnknown: this.random(3) === 0 }),
        this.class(2, { base: { id: 1, number: 8 } }),
        this.class(3, { base: { id: 1 + this.random(2), number: 9 } }),
        ...[4, 5].map((id) => this.class(id, { name: 'Twin', isPrivate: this.random(4) > 0 })),
      ],
    };
    for (const id of [4, 5]) {
      spec.classes[0].members.push({
        ...this.member(spec),
        number: id,
        holder: 'single',
        type: { class: id },
      });
    }
    for (const id of [1, 4, 5]) {
      spec.classes[id].members.push({
        ...this.member(spec),
        holder: 'optional',
        type: { leaf: this.pick(NARROW) },
      });
    }
    let version = versionOf(spec)!;
    for (let count = 0; count < 14; count++) {
      const next = structuredClone(version.spec);
      const [owner, member] = [this.pick(next.classes), this.member(next)];
      owner.members.push(member);
      if (this.random(2) === 0) owner.initial[member.id] = member.sample;
      version = versionOf(next) ?? version;
    }
    return version;
  }

  /** One random change and its name. It may leave the contracts invalid, or as they were. */
  change(old: Spec): [Spec, string] {
    const spec = structuredClone(old);
    const owner = this.pick(spec.classes);
    const { members } = owner;
    const [member = this.member(spec), other = member] = [this.pick(members), this.pick(members)];
    const [value, otherValue] = [this.pick(spec.values), this.pick(spec.values)];
    const [id, number] = [this.nextId++, 1 + this.random(10)];
    const everyMember = spec.classes.flatMap((each) => each.members);
    const holders = everyMember.filter((each) => heldId(each) !== undefined);
    const [holder = member, otherHolder = member] = [this.pick(holders), this.pick(holders)];
    const inherited =
      this.pick(
        lineageOf(spec, owner).flatMap((each) =>
          each.members.filter((one) => one.holder === 'single'),
        ),
      ) ?? member;
    const kin = spec.classes.filter(
      (each) => each.base?.id === owner.id || each.id === owner.base?.id,
    );
    const isLone = (each: ClassSpec) =>
      !each.base && !spec.classes.some(({ base }) => base?.id === each.id);
    const remove = () => (owner.members = members.filter((each) => each !== member));
    const restore = (changes: Partial<MemberSpec>) =>
      this.dropped &&
      !everyMember.some((each) => each.id === this.dropped!.member.id) &&
      classOf(spec, this.dropped.owner)?.members.push({ ...this.dropped.member, ...changes });
    const near =
      leafOf(member) && (LEAVES.indexOf(leafOf(member)!) + 1 + this.random(4)) % LEAVES.length;
    const narrow = this.pick(
      everyMember.filter((each) => NARROW.includes(LEAVES.indexOf(leafOf(each)!))),
    );
    const isReached =
      !owner.isPrivate ||
      spec.classes.some(
        (each) => !each.isPrivate && each.members.some((one) => heldId(one) === owner.id),
      );
    const changes: Record<string, [weight: number, change: () => unknown]> = {
      'add a member': [2, () => members.push(this.member(spec))],
      'remove a member': [3, () => remove() && (this.dropped = { owner: owner.id, member })],
      'put a member back': [3, () => restore({})],
      'reuse a number': [
        1,
        () => restore({ ...this.member(spec), number: this.dropped?.member.number }),
      ],
      'rename a member': [1, () => (member.name = `m${id}`)],
      'renumber a member': [1, () => (member.number = number)],
      'swap two numbers': [
        1,
        () => ([member.number, other.number] = [other.number, member.number]),
      ],
      'move a member': [1, () => kin.length > 0 && remove() && this.pick(kin).members.push(member)],
      'change a type': [1, () => (member.type = this.type(spec))],
      'take a near type': [3, () => near !== undefined && (member.type = { leaf: near })],
      'widen a number': [
        2,
        () => narrow && (narrow.type = { leaf: LEAVES.indexOf(leafOf(narrow)!) + 1 }),
      ],
      'make a list': [1, () => (inherited.holder = 'list')],
      'change a holder': [4, () => (member.holder = this.pick(HOLDERS))],
      'join a oneof': [
        1,
        () => members.forEach((each) => each.holder === 'optional' && (each.holder = 'oneof')),
      ],
      'leave a oneof': [
        1,
        () => members.forEach((each) => each.holder === 'oneof' && (each.holder = 'optional')),
      ],
      'switch a union': [1, () => (owner.hasUnion = !owner.hasUnion)],
      'switch a set': [
        1,
        () =>
          /^(list|set)$/.test(member.holder) &&
          (member.holder = member.holder === 'set' ? 'list' : 'set'),
      ],
      'change a default or a box': [1, () => member.sample++],
      'switch a group': [1, () => (member.isGroup = !member.isGroup)],
      'change an initializer': [3, () => (owner.initial[inherited.id] = this.random(3))],
      'remove the initializers': [1, () => (owner.initial = {})],
      'switch skipConstructor': [2, () => (owner.skipConstructor = !owner.skipConstructor)],
      'add a class': [1, () => spec.classes.push(this.class(id, { members: [this.member(spec)] }))],
      'add a twin': [
        1,
        () =>
          spec.classes.unshift(this.class(id, { name: owner.name, members: [this.member(spec)] })),
      ],
      'remove a class': [1, () => spec.classes.splice(spec.classes.indexOf(owner), 1)],
      'rename a class': [2, () => (owner.name = `C${id}`)],
      'rename a class and a member': [1, () => ([owner.name, member.name] = [`C${id}`, `m${id}`])],
      'take a copy of a class': [
        2,
        () => {
          const held = classOf(spec, heldId(holder) ?? -1);
          if (!held || !isLone(held)) return;
          spec.classes.push({
            ...structuredClone(held),
            id,
            name: this.pick([held.name, `C${id}`]),
            isPrivate: true,
          });
          holder.type = { class: id };
        },
      ],
      // A twin that the lock has never had cannot be told from an edit of the other.
      'take another class': [2, () => isReached && (holder.type = { class: owner.id })],
      'swap two classes': [
        2,
        () => ([holder.type, otherHolder.type] = [otherHolder.type, holder.type]),
      ],
      'switch isAbstract': [1, () => (owner.isAbstract = !owner.isAbstract)],
      'switch unknownSubType': [1, () => (owner.takesUnknown = !owner.takesUnknown)],
      'renumber a subtype': [1, () => owner.base && (owner.base.number = number)],
      'switch a base': [
        1,
        () => (owner.base = owner.base || owner.id === 0 ? undefined : { id: 0, number }),
      ],
      'add a subtype': [
        3,
        () =>
          spec.classes.push(
            this.class(id, { base: { id: owner.id, number }, isPrivate: this.random(2) === 0 }),
          ),
      ],
      'switch the dialect': [1, () => (spec.dialect = this.pick(DIALECTS))],
      'rename a value': [1, () => (value.name = `V${id}`)],
      'swap two values': [
        1,
        () => ([value.number, otherValue.number] = [otherValue.number, value.number]),
      ],
      'remove a value': [
        1,
        () => spec.values.length > 1 && spec.values.splice(spec.values.indexOf(value), 1),
      ],
      'add a value': [
        1,
        () =>
          spec.values.some((each) => each.number === number % 4) ||
          spec.values.push({ id, name: `V${id}`, number: number % 4 }),
      ],
    };
    const name = this.pick(
      Object.entries(changes).flatMap(([key, [weight]]) => Array<string>(weight).fill(key)),
    );
    changes[name][1]();
    return isWhole(spec) ? [spec, name] : this.change(old);
  }

  /** A value of the class or of one of its subtypes. */
  object(version: Version, id: number, depth = 0): Values {
    const { spec, classes } = version;
    const own = this.pick(concreteClasses(spec, id));
    const object = Object.create(classes[`K${own.id}`].prototype) as Values;
    for (const owner of lineageOf(spec, own)) {
      const chosen = this.pick(owner.members.filter(({ holder }) => holder === 'oneof'));
      for (const member of owner.members) {
        const { holder, name } = member;
        const isLeftOut = this.random(4) === 0 || (depth > 1 && heldId(member) !== undefined);
        if ((isLeftOut && holder !== 'mandatory') || (holder === 'oneof' && member !== chosen))
          continue;
        const item = (): unknown =>
          member.type === 'enum'
            ? this.pick([...spec.values, { number: -1 }]).number
            : leafOf(member)
              ? ownCopy(this.pick(leafOf(member)!.samples))
              : this.object(version, heldId(member)!, depth + 1);
        const items = Array.from(
          { length: isList(member) || holder === 'map' ? this.random(4) : 1 },
          item,
        );
        if (holder === 'nulls') items.push(null);
        if (holder === 'map')
          object[name] = new Map(items.map((each, index) => [`${index}`, each]));
        else if (holder === 'oneof' && owner.hasUnion)
          object[`union${owner.id}`] = { case: name, value: items[0] };
        else object[name] = holder === 'set' ? new Set(items) : isList(member) ? items : items[0];
      }
    }
    return object;
  }
}

/** A Set can hold two Dates of one time. */
const ownCopy = (sample: unknown) => (sample instanceof Date ? new Date(sample) : sample);

const concreteClasses = (spec: Spec, id: number) =>
  spec.classes.filter(
    (each) => !each.isAbstract && lineageOf(spec, each).some((base) => base.id === id),
  );

/** Whether every class that is named exists, each base comes first, and each class has values that differ. */
function isWhole(spec: Spec): boolean {
  const ids = spec.classes.map(({ id }) => id);
  const canHold = (member: MemberSpec) =>
    heldId(member) === undefined ||
    (ids.includes(heldId(member)!) && member.holder !== 'mandatory');
  return (
    spec.classes.every(
      ({ base, members }, index) =>
        (!base || ids.slice(0, index).includes(base.id)) && members.every(canHold),
    ) &&
    spec.classes.every((each) => lineageOf(spec, each).at(-1)!.members.length > 0) &&
    ids.every((id) => concreteClasses(spec, id).length > 0)
  );
}
