import type { ProtoType } from '../types/expressions.js';
import type { CompatibilityLevel, DataFormat, Dialect } from '../types/options.js';

/** The options of `@ProtoContract` and of `model.add`. */
export interface ContractOptions {
  /** What errors and schemas call the class, such as `'Order'` or, if nested, `'Order.Line'`. */
  name?: string;
  /** The schema's package, such as `'shop.v1'`. With `name`, it gives the full name for `Any`. */
  package?: string;
  /** The .proto file that defines the message, for `getProto` to import. */
  origin?: string;
  /** Only subtypes have instances: writing or reading the class itself is an error. */
  isAbstract?: boolean;
  /** Write the class as a group wherever a member or a collection holds it. */
  isGroup?: boolean;
  /** Stands for a C# record with no attributes: writes zeros, and takes its holder's level. */
  isAutoTuple?: boolean;
  /** Pass false to write the zeros of the members that this class declares. */
  useImplicitZeroDefaults?: boolean;
  /**
   * Promises that the constructor does nothing but give members constants and empty collections.
   * Reading may then build instances without it, which is faster under standard decorators.
   */
  pureConstructor?: boolean;
  /** Create instances without running the constructor or the field initializers. */
  skipConstructor?: boolean;
  /** Keep unknown fields out of sight and write them back, at every level of the hierarchy. */
  extensible?: boolean;
  /** Write an instance of an unregistered subclass as this class, instead of refusing it. */
  ignoreUnknownSubTypes?: boolean;
  /** The wire form of dates, durations, guids and decimals. Subclasses inherit it. */
  compatibilityLevel?: CompatibilityLevel;
  /** Whose rules to follow where protobuf-net and Google differ. Subclasses inherit it. */
  dialect?: Dialect;
  /** What to do with the members of a base class that does not include this one. */
  baseMembers?: 'flatten' | 'ignore';
  /** Carry the class as another type, made by `surrogate()`, instead of by its members. */
  surrogate?: ProtoType;
  /** Field numbers, inclusive ranges of them, and names that no member may use. */
  reserved?: readonly (number | string | readonly [from: number, to: number])[];
}

/** The options of `@ProtoMember` and of `MetaType.add`. */
export interface MemberOptions {
  /** As C#'s `int?`: a zero is written, and an absent member reads as `undefined`. */
  optional?: boolean;
  /** The same bytes as `optional`, but an absent member reads as `null`. */
  nullable?: boolean;
  /** The value that is left off the wire in place of zero, and that an absent member reads as. */
  defaultValue?: number | bigint | boolean | string | Date | Uint8Array;
  /** Write the member even when it is zero or equal to its default. */
  isRequired?: boolean;
  /** `create` and `copyWith` leave it undefined, and so unsent, instead of giving it its absent value. */
  startsUnset?: boolean;
  /** Write a list of numbers, booleans or enums as one length-delimited field. */
  isPacked?: boolean;
  /** The wire layout of the value, of the items of a list, or of the entries of a map. */
  dataFormat?: DataFormat;
  /** The wire layout of the keys of a map, as `[ProtoMap(KeyFormat = ...)]`. */
  keyFormat?: DataFormat;
  /** The wire layout of the values of a map, as `[ProtoMap(ValueFormat = ...)]`. */
  valueFormat?: DataFormat;
  /** Wrap the value, each item or each map value in a message, so that it can be null. */
  nullWrappedValue?: boolean | 'group';
  /** Wrap a collection in a message, so that an empty one differs from null. */
  nullWrappedCollection?: boolean | 'group';
  /** Make `merge` replace the collection instead of adding to it. */
  overwriteList?: boolean;
  /** The wire form of dates, durations, guids and decimals, for this member alone. */
  compatibilityLevel?: CompatibilityLevel;
  /** The name of a group of optional members of which at most one is set. */
  oneof?: string;
  /** What schemas call the member. */
  name?: string;
  /** The member's key in JSON. The default is `name` in camel case. */
  jsonName?: string;
}

/** The options of `@ProtoInclude`, `@ProtoSubType` and `MetaType.addSubType`. */
export interface SubTypeOptions {
  /** `DataFormat.Group` writes the subtype as a group. */
  dataFormat?: DataFormat;
}
