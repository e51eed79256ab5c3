// What `contractOf` gives. It describes values as the program holds them, and not the wire.
import type { StandardSchema } from '../contracts/options.js';
import type { Class, Conversion, NamedTypes } from '../types/expressions.js';

/** A contract, as `contractOf` describes it. */
export interface ContractInfo<T = object> {
  /** The class. */
  readonly type: Class<T>;
  /** What errors and schemas call it, such as `Order` or `Order.Line`. */
  readonly name: string;
  /** The name with its package, such as `shop.v1.Order`. */
  readonly fullName: string;
  /** The contract that has this one among its `subTypes`. */
  readonly base: Class | undefined;
  /** The subclasses that are linked directly to this one, by ascending field number. */
  readonly subTypes: readonly { readonly number: number; readonly type: Class<T> }[];
  /** The members of the class's own message, by ascending field number. */
  readonly members: readonly MemberInfo[];
  /** All that an instance has: the members of each base, the furthest first, and then its own. */
  readonly allMembers: readonly MemberInfo[];
  /** The subclass that stands for each subtype that the program does not know. */
  readonly unknownSubType: Class | undefined;
  /** The contract's option `validate`. Those of its bases hold for it too. */
  readonly validate: StandardSchema | undefined;
  /** Whether only its subtypes have instances. */
  readonly isAbstract: boolean;
  /** The contract's option `meta`. */
  readonly meta: unknown;
}

/** One member of a contract. */
export interface MemberInfo {
  /** The contract that has it among its `members`. */
  readonly declaringType: Class;
  /** The field number. */
  readonly number: number;
  /** The property, such as `'total'` or `'#secret'`. For a case of a union, the case's name. */
  readonly key: string | symbol;
  /** What schemas and the text format call it. */
  readonly name: string;
  /** Its key in JSON. */
  readonly jsonName: string;
  /** The name of the oneof that it belongs to. */
  readonly oneof: string | undefined;
  /** For a case of a union, the property with `{ case, value }`. `get` and `set` deal in the `value`. */
  readonly union: string | symbol | undefined;
  /**
   * An `'implicit'` member that is absent reads as zero, as empty or as its default. An `'explicit'`
   * one can be unset. A `'required'` one is written even when it is zero, and the absence of a
   * `'mandatory'` one is an error.
   */
  readonly presence: 'implicit' | 'explicit' | 'required' | 'mandatory';
  /** The default that is declared for it, if there is one. */
  readonly defaultValue: unknown;
  /** What it holds. */
  readonly type: TypeInfo;
  /** The member's option `meta`. */
  readonly meta: unknown;
  /** Its value in an instance. */
  get(instance: object): unknown;
  /** Assigns a value, unchecked, and unsets the other members of its oneof. */
  set(instance: object, value: unknown): void;
}

/** The type of a member, or of a part of one. A `switch` on `kind` narrows it. */
export type TypeInfo =
  | {
      readonly kind: 'scalar';
      /** As it was declared, such as `'int64'` or `'datetime'`. */
      readonly name: Exclude<keyof NamedTypes, 'object'>;
      /** The type in a schema, such as `sint64` or `google.protobuf.Timestamp`. */
      readonly protoType: string;
      /** The JavaScript value, after `asNumber`, `asString` or `asTicks`. */
      readonly valueType: 'number' | 'bigint' | 'boolean' | 'string' | 'Uint8Array' | 'Date';
    }
  | {
      readonly kind: 'enum';
      /** The name that `enumOf` or `asName` was given. */
      readonly name: string | undefined;
      /** The object that `enumOf` or `asName` was given. */
      readonly enum: object;
      /** In the order of their declaration. */
      readonly values: readonly EnumValueInfo[];
    }
  | {
      readonly kind: 'message';
      /** The declared class. A value may be of a subtype. */
      readonly type: Class;
    }
  | {
      readonly kind: 'list';
      /** What holds the items. */
      readonly container: 'array' | 'set' | 'typedArray';
      /** The type of each item. */
      readonly item: TypeInfo;
      /** Whether an item may be null. */
      readonly holdsNull: boolean;
    }
  | {
      readonly kind: 'map';
      /** A Map, or the plain object of `recordOf`. */
      readonly container: 'map' | 'record';
      /** The type of each key. */
      readonly key: TypeInfo;
      /** The type of each value. */
      readonly value: TypeInfo;
      /** Whether a value may be null. */
      readonly holdsNull: boolean;
    }
  | {
      readonly kind: 'tuple';
      /** The type at each index. */
      readonly items: readonly TypeInfo[];
    }
  | {
      /** The type `'object'`, or one of `objectOf`. */
      readonly kind: 'boxed';
      /** The types that it can hold, by ascending field number. */
      readonly cases: readonly { readonly number: number; readonly type: TypeInfo }[];
    }
  | ({
      readonly kind: 'surrogate';
      /** The type of what `toWire` gives. */
      readonly wire: TypeInfo;
    } & Conversion<unknown, unknown>);

/** One value of an enum. */
export interface EnumValueInfo {
  /** The object that declares it. */
  readonly enum: object;
  /** Its key in that object. */
  readonly name: string;
  /** Its name in JSON. */
  readonly jsonName: string;
  /** Its number on the wire. */
  readonly number: number | bigint;
  /** What a member holds for it: the number, or the name under `asName`. */
  readonly value: number | bigint | string;
}
