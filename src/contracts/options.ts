import type { Class, ProtoType } from '../types/expressions.js';
import type { CompatibilityLevel, DataFormat, Dialect } from '../types/options.js';

/** What `validate` needs of a [Standard Schema](https://standardschema.dev), such as one of zod. */
export interface StandardSchema {
  /** The part that the standard prescribes. */
  readonly '~standard': { validate(value: unknown): unknown };
}

/** The options of `@ProtoContract` and of `model.add`. */
export interface ContractOptions {
  /** What errors and schemas call the class, such as `'Order'` or, if nested, `'Order.Line'`. */
  name?: string | undefined;
  /** The schema's package, such as `'shop.v1'`. With `name`, it gives the full name for `Any`. */
  package?: string | undefined;
  /** The .proto file that defines the message, for `getProto` to import. */
  origin?: string | undefined;
  /** Only subtypes have instances: writing or reading the class itself is an error. */
  isAbstract?: boolean | undefined;
  /** Write the class as a group wherever a member or a collection holds it. */
  isGroup?: boolean | undefined;
  /** Stands for a C# record with no attributes: writes zeros, and takes its holder's level. */
  isAutoTuple?: boolean | undefined;
  /** Pass false to write the zeros of the members that this class declares. */
  useImplicitZeroDefaults?: boolean | undefined;
  /** Members, its own or a base's, that instances of exactly this class write even when zero or default. */
  alwaysWrite?: readonly string[] | undefined;
  /**
   * Promises that the constructor does nothing but give members constants and empty collections.
   * Reading may then build instances without it, which is faster under standard decorators.
   */
  pureConstructor?: boolean | undefined;
  /** Create instances without running the constructor or the field initializers. */
  skipConstructor?: boolean | undefined;
  /** Keep unknown fields out of sight and write them back, at every level of the hierarchy. */
  extensible?: boolean | undefined;
  /** Write an instance of an unregistered subclass as this class, instead of refusing it. */
  ignoreUnknownSubTypes?: boolean | undefined;
  /** The subclass that a subtype of a newer program reads as. It needs no number of its own. */
  unknownSubType?: (() => Class) | undefined;
  /** A schema that every value which is read must pass, subclasses too. Its output is not used. */
  validate?: StandardSchema | undefined;
  /** The wire form of dates, durations, guids and decimals. Subclasses inherit it. */
  compatibilityLevel?: CompatibilityLevel | undefined;
  /** Whose rules to follow where protobuf-net and Google differ. Subclasses inherit it. */
  dialect?: Dialect | undefined;
  /** What to do with the members of a base class that does not include this one. */
  baseMembers?: 'flatten' | 'ignore' | undefined;
  /** Carry the class as another type, made by `surrogate()`, instead of by its members. */
  surrogate?: ProtoType | undefined;
  /** Field numbers, inclusive ranges of them, and names that no member may use. */
  reserved?: readonly (number | string | readonly [from: number, to: number])[] | undefined;
  /** Any value of your own, which `contractOf` gives back. It changes nothing else. */
  meta?: unknown;
}

/** The options of `@ProtoMember` and of `MetaType.add`. */
export interface MemberOptions {
  /** As C#'s `int?`: a zero is written, and an absent member reads as `undefined`. */
  optional?: boolean | undefined;
  /** The same bytes as `optional`, but an absent member reads as `null`. */
  nullable?: boolean | undefined;
  /** The value that is left off the wire in place of zero, and that an absent member reads as. */
  defaultValue?: number | bigint | boolean | string | Date | Uint8Array | undefined;
  /** Write the member even when it is zero or equal to its default. */
  isRequired?: boolean | undefined;
  /** Make the member's absence an error, in reading and in writing. A zero is written. */
  mandatory?: boolean | undefined;
  /** `create` and `copyWith` leave it undefined, and so unsent, instead of giving it its absent value. */
  startsUnset?: boolean | undefined;
  /** Write a list of numbers, booleans or enums as one length-delimited field. */
  isPacked?: boolean | undefined;
  /** The wire layout of the value, of the items of a list, or of the entries of a map. */
  dataFormat?: DataFormat | undefined;
  /** The wire layout of the keys of a map, as `[ProtoMap(KeyFormat = ...)]`. */
  keyFormat?: DataFormat | undefined;
  /** The wire layout of the values of a map, as `[ProtoMap(ValueFormat = ...)]`. */
  valueFormat?: DataFormat | undefined;
  /** Wrap the value, each item or each map value in a message, so that it can be null. */
  nullWrappedValue?: boolean | 'group' | undefined;
  /** Wrap a collection in a message, so that an empty one differs from null. */
  nullWrappedCollection?: boolean | 'group' | undefined;
  /** Make `merge` replace the collection instead of adding to it. */
  overwriteList?: boolean | undefined;
  /** The wire form of dates, durations, guids and decimals, for this member alone. */
  compatibilityLevel?: CompatibilityLevel | undefined;
  /** The name of a group of optional members of which at most one is set. */
  oneof?: string | undefined;
  /** What schemas call the member. */
  name?: string | undefined;
  /** The member's key in JSON. The default is `name` in camel case. */
  jsonName?: string | undefined;
  /** Any value of your own, which `contractOf` gives back. It changes nothing else. */
  meta?: unknown;
}

/** The options of `@ProtoInclude`, `@ProtoSubType` and `MetaType.addSubType`. */
export interface SubTypeOptions {
  /** `DataFormat.Group` writes the subtype as a group. */
  dataFormat?: DataFormat | undefined;
}
