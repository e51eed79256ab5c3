import type { MemberOptions } from '../../../contracts/options.js';
import { cached } from '../../../types/cache.js';
import { DataFormat } from '../../../types/options.js';
import {
  camelCase,
  Names,
  type ClassDescription,
  type MemberDescription,
  type PropertyDescription,
} from '../../print/index.js';
import { isSameMember, type Member, type MemberKey } from '../description.js';
import { commentsOf, type Catalog } from './catalog.js';
import { constantOf, describeMember, packs, startsOtherwiseIn } from './members.js';
import { asIdentifier } from './naming.js';
import { isAbstract, type Carried } from './selection.js';

/** A field that `ImplicitFields.AllFields` finds behind a property goes by the property's name. */
const propertyFor = ({ name }: Member): string =>
  camelCase(asIdentifier(name.replace(/^<(.+)>k__BackingField$/, '$1')));

/** Whether a new instance would send something for the member, if it started as a zero or empty. */
const sendsZero = (member: Member): boolean =>
  !('item' in member.shape) || (packs(member) && member.overwritesList);

/** Whether the options leave a zero or a default off the wire. */
const omitsDefault = (member: Member, { optional, oneof, isRequired }: MemberOptions): boolean =>
  member.default !== undefined && !optional && !oneof && !isRequired;

/** Describes contracts as classes. */
export class Classes {
  private readonly members = new Map<Carried, Map<Member, MemberDescription>>();
  private readonly unset = new Map<Carried, MemberKey[]>();

  constructor(private readonly catalog: Catalog) {}

  /** The members that a contract itself declares. */
  membersOf(contract: Carried): ReadonlyMap<Member, MemberDescription> {
    return cached(this.members, contract, () => this.describeMembers(contract));
  }

  describe(contract: Carried): ClassDescription {
    const { catalog } = this;
    const { id, base, leftOut, schemaName = '' } = contract;
    const named = catalog.named(id);
    const members = [...this.membersOf(contract).values()];
    const hasLevel = contract.members.some(({ shape, level }) => catalog.levelOf(shape, level));
    // protobuf-net spells a name with a package as `.shop.v1.Order`.
    const [, schemaPackage, name] = /^(?:\.([a-z_][\w.]*)\.)?([a-z_]\w*)$/i.exec(schemaName) ?? [];
    const taken = members.map(({ property, options }) => options.name ?? property);
    const reserved = contract.reserved
      .map(({ from, to, name }) => name ?? (from === to ? from : ([from, to] as const)))
      .filter((entry) => !taken.includes(entry as string));
    const alwaysWrite = this.alwaysWrittenIn(contract);
    return {
      kind: 'class',
      ...named,
      base: base === undefined ? undefined : catalog.named(base),
      options: {
        name: name === named.identifier ? undefined : name,
        package: schemaPackage,
        isAbstract: isAbstract(contract) || undefined,
        isAutoTuple: contract.isAutoTuple || undefined,
        isGroup: contract.isGroup || undefined,
        compatibilityLevel: hasLevel ? contract.level : undefined,
        // What stays behind still travels, as unknown fields.
        extensible: contract.isExtensible || leftOut.length > 0 || undefined,
        ignoreUnknownSubTypes: contract.ignoresUnknownSubTypes || undefined,
        reserved: reserved.length > 0 ? reserved : undefined,
        alwaysWrite: alwaysWrite.length > 0 ? alwaysWrite : undefined,
        pureConstructor: this.isPure(contract) || undefined,
      },
      includes: contract.subTypes.map((link) => ({
        number: link.number,
        target: catalog.named(link.id),
        options: link.isGroup ? { dataFormat: DataFormat.Group } : undefined,
      })),
      members: [...this.overridesOf(contract), ...members],
      comments: {
        ...commentsOf(contract.comment),
        notes: leftOut.map(
          ({ subject, reason }) => `Kept as unknown fields: ${subject}: ${reason}`,
        ),
      },
    };
  }

  /** The properties of its bases that start as another constant, or that C# computes for it. */
  private overridesOf(contract: Carried): PropertyDescription[] {
    const { catalog } = this;
    const declared = new Set([...this.membersOf(contract).values()].map((each) => each.property));
    const initializers: (MemberKey & { value?: string })[] = [
      ...this.unsetIn(contract).filter(({ owner }) => owner !== contract.id),
      ...contract.inheritedInitializers,
    ];
    return initializers.flatMap((initializer) => {
      const member = catalog.selection.member(initializer);
      if (!member) return [];
      const inherited = this.membersOf(catalog.contract(initializer.owner)).get(member)!;
      const { property, type, options, isOverride } = inherited;
      if (declared.has(property)) return [];
      declared.add(property);
      const { value } = initializer;
      const initial = value === undefined ? value : constantOf(member.shape, value, catalog);
      const isOptional =
        (options.optional && !isOverride) || this.isUnsetBelow(contract, initializer);
      return { property, type, initial, isOptional, isOverride: true };
    });
  }

  /** The properties whose zero this class must write, though another of its hierarchy need not. */
  private alwaysWrittenIn(contract: Carried): string[] {
    if (isAbstract(contract)) return [];
    const properties = this.catalog
      .chainOf(contract)
      .flatMap((level) => [...this.membersOf(level)])
      .filter(([member]) => startsOtherwiseIn(contract, member))
      .filter(([member, { options }]) => omitsDefault(member, options))
      .map(([, { property }]) => property);
    return [...new Set(properties)];
  }

  /**
   * The members that start unset. C# gives some the values that only it knows. Others share their
   * storage in C#, where the first value of one would overwrite what the user gave the other.
   */
  private unsetIn(contract: Carried): MemberKey[] {
    const { selection } = this.catalog;
    const isCarried = (key: MemberKey): boolean => {
      const member = selection.member(key);
      return !!member && sendsZero(member);
    };
    return cached(this.unset, contract, () => [
      ...contract.uncarriedInitializers.filter(isCarried),
      ...contract.linkedMembers.filter((key) => isCarried(key) && this.isSentByNew(contract, key)),
    ]);
  }

  /** Whether a new instance would send the member, if it started as it does in C#. */
  private isSentByNew(contract: Carried, key: MemberKey): boolean {
    const { catalog } = this;
    const member = catalog.selection.member(key)!;
    const { initial, options } = describeMember(member, catalog.contract(key.owner), catalog);
    const inherited = catalog.chainOf(contract).flatMap((level) => level.inheritedInitializers);
    if (inherited.some((each) => isSameMember(each, key))) return true;
    if (initial === undefined) return false;
    if (!omitsDefault(member, options) || startsOtherwiseIn(contract, member)) return true;
    return member.initializer !== undefined && member.initializer !== member.default;
  }

  /** A subclass can start a property unset only if its bases allow that. */
  private isUnsetBelow({ subTypes }: Carried, key: MemberKey): boolean {
    return subTypes
      .map(({ id }) => this.catalog.contract(id))
      .some(
        (subType) =>
          this.unsetIn(subType).some((each) => isSameMember(each, key)) ||
          this.isUnsetBelow(subType, key),
      );
  }

  /** A Date, bytes or a struct is made anew for each instance. */
  private isPure(contract: Carried): boolean {
    return this.catalog
      .chainOf(contract)
      .flatMap((level) => [...this.overridesOf(level), ...this.membersOf(level).values()])
      .every(({ initial }) => typeof initial !== 'object' || Array.isArray(initial));
  }

  private describeMembers(contract: Carried): Map<Member, MemberDescription> {
    const bases = this.catalog.chainOf(contract).slice(0, -1);
    const inherited = bases.flatMap((base) => [...this.membersOf(base)]);
    const all = [...inherited.map(([member]) => member), ...contract.members];
    // `xSpecified` decides whether `x` is written. Where it does not in C#, one of them is renamed.
    const properties = inherited.map(([, { property }]) => property);
    const misleading = all
      .filter(({ name, guard }) => guard !== `get_${name}Specified`)
      .map(propertyFor)
      .map((name) => (properties.includes(`${name}Specified`) ? name : `${name}Specified`));
    const names = Names.ofClass([...properties, ...misleading]);
    const result = new Map<Member, MemberDescription>();
    for (const member of contract.members) {
      const described = describeMember(member, contract, this.catalog);
      const [, overridden] =
        (member.isOverride && inherited.find(([{ name }]) => name === member.name)) || [];
      const key = { owner: contract.id, number: member.number };
      const isUnset = this.unsetIn(contract).some((each) => isSameMember(each, key));
      const isOptional = this.isUnsetBelow(contract, key);
      // `create` would give these a zero or an empty list, and that would be sent.
      const { isRequired, isPacked } = described.options;
      const hasAbsentValue = isRequired || isPacked || omitsDefault(member, described.options);
      const startsUnset = ((isUnset || isOptional) && hasAbsentValue) || undefined;
      result.set(member, {
        ...described,
        options: { ...described.options, startsUnset },
        property: overridden?.property ?? names.claim(propertyFor(member)),
        // A property that its base always has cannot be optional.
        initial: isUnset ? undefined : (described.initial ?? overridden?.initial),
        isOptional,
        isOverride: !!overridden,
      });
    }
    return result;
  }
}
