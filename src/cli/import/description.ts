// What protobuf-net's model says, as dotnet/Describing/Description.cs writes it.
import type { CompatibilityLevel, DataFormat } from '../../types/options.js';

export interface Description {
  /** Of the user's protobuf-net. */
  readonly version: string;
  /** Whether the project has only protobuf-net.Core, and that version was found in NuGet's folders. */
  readonly hasSpareModel: boolean;
  readonly includesDateTimeKind: boolean;
  /** The types that were asked for. The lists below also hold all that these reach. */
  readonly roots: readonly { readonly id: string; readonly shape: WireShape }[];
  readonly contracts: readonly Contract[];
  readonly enums: readonly Enumeration[];
  readonly services: readonly Service[];
  /** Generic types to which nothing gives type arguments. */
  readonly unusedGenerics: readonly string[];
}

export interface TypeName {
  readonly namespace: string;
  /** The enclosing types, and then the type. */
  readonly path: readonly string[];
  readonly arguments: readonly TypeName[];
}

export interface Comment {
  readonly text?: string;
  /** The message of `[Obsolete]`, which may be empty. */
  readonly obsolete?: string;
}

export interface Declared {
  /** As C# spells it, such as `Shop.Page<Shop.Order>`. */
  readonly id: string;
  readonly name: TypeName;
  readonly comment?: Comment;
}

export type Format = keyof typeof DataFormat;

// prettier-ignore
export type Scalar =
  | 'Boolean' | 'Char' | 'SByte' | 'Byte' | 'Int16' | 'UInt16' | 'Int32' | 'UInt32' | 'Int64' | 'UInt64'
  | 'IntPtr' | 'UIntPtr' | 'Single' | 'Double' | 'Decimal' | 'String' | 'Bytes' | 'Guid'
  | 'DateTime' | 'TimeSpan' | 'DateOnly' | 'TimeOnly';

/** How protobuf-net writes a type, at one place where the type is used. */
export type WireShape = {
  readonly canBeNull: boolean;
  /** By its type, or by the annotations of nullable reference types at this place. */
  readonly isNeverNull: boolean;
  /** For one of .NET's tuples: the shapes of its members, as they are annotated at this place. */
  readonly parts?: readonly WireShape[];
} & (
  | { readonly kind: 'scalar'; readonly scalar: Scalar }
  | { readonly kind: 'enum' | 'contract'; readonly id: string }
  | { readonly kind: 'list' | 'set'; readonly item: WireShape }
  | { readonly kind: 'map'; readonly key: WireShape; readonly item: WireShape }
  | {
      readonly kind: 'surrogate';
      readonly wire: WireShape;
      /** The name of the type that is carried. protobuf-net's own `Timestamp` and `Duration` have none. */
      readonly name?: TypeName;
      readonly format: Format;
      readonly level: CompatibilityLevel;
    }
  | { readonly kind: 'unsupported'; readonly reason: string }
);

export interface Contract extends Declared {
  /** Why protobuf-net itself cannot serialize it. */
  readonly refusal?: string;
  readonly customSerializer?: string;
  readonly schemaName?: string;
  readonly level: CompatibilityLevel;
  /** The class or interface that includes it. */
  readonly base?: string;
  /** A base class that has members, and does not include it. */
  readonly unlinkedBase?: string;
  readonly isAbstract: boolean;
  readonly isAutoTuple: boolean;
  readonly isGroup: boolean;
  readonly isExtensible: boolean;
  readonly ignoresUnknownSubTypes: boolean;
  readonly hasCallbacks: boolean;
  readonly constructorError?: string;
  /** The constants that its constructor gives members of its bases. */
  readonly inheritedInitializers: readonly (MemberKey & { readonly value: string })[];
  /** The members to which its constructor, a factory or a callback gives something other than a constant. */
  readonly uncarriedInitializers: readonly MemberKey[];
  /** Whether it has a getter or a setter with a body, which runs while protobuf-net reads. */
  readonly hasOwnAccessors: boolean;
  /** The members that change when another is set, and the members that change them. */
  readonly linkedMembers: readonly MemberKey[];
  /** Those with a `[DataMember]` or an `[XmlElement]` that protobuf-net takes no number from. */
  readonly unorderedMembers: readonly string[];
  readonly reserved: readonly { from: number; to: number; name?: string }[];
  readonly subTypes: readonly { number: number; id: string; isGroup: boolean }[];
  readonly members: readonly Member[];
}

export interface MemberKey {
  /** The contract that declares it. */
  readonly owner: string;
  readonly number: number;
}

export type Wrapper = 'message' | 'group';

/** Values are text: ticks for times, hex for bytes, and its number for an enum. */
export interface Member {
  readonly number: number;
  readonly name: string;
  readonly shape: WireShape;
  readonly comment?: Comment;
  readonly schemaName?: string;
  readonly level: CompatibilityLevel;
  readonly format: Format;
  readonly keyFormat: Format;
  readonly valueFormat: Format;
  readonly isRequired: boolean;
  readonly isPacked: boolean;
  readonly overwritesList: boolean;
  /** Whether it overrides or implements a property, and does not merely hide one. */
  readonly isOverride: boolean;
  /** `AsReference` or `DynamicType` of protobuf-net 2. */
  readonly tracksReferences: boolean;
  readonly supportsNull: boolean;
  readonly valueWrapper?: Wrapper;
  readonly collectionWrapper?: Wrapper;
  /** The method that says whether to write it, such as `get_CountSpecified`. */
  readonly guard?: string;
  /** The `DiscriminatedUnion` field that holds it. */
  readonly union?: string;
  /** The value that is not written, an implicit zero included. */
  readonly default?: string;
  /** The constant that the constructor gives it. */
  readonly initializer?: string;
  /** Whether C# reads it as its default when it is absent. Undefined if that is not known. */
  readonly startsAsDefault?: boolean;
  /** The classes in which it may read as something else, by their own initializers or by a holder's. */
  readonly startsOtherwiseIn: readonly string[];
  readonly remnant?: Remnant;
}

/** What remains of an initial value in C#, whatever bytes it reads. */
export interface Remnant {
  readonly kind: 'appended' | 'unclearable' | 'subtype' | 'shared' | 'time';
  /** The member whose initializer gives that value, if it belongs to a class further out. */
  readonly filler?: string;
}

export interface Enumeration extends Declared {
  readonly underlying: Scalar;
  readonly isFlags: boolean;
  readonly values: readonly { name: string; number: string; comment?: Comment }[];
}

export interface Service extends Declared {
  readonly wireName?: string;
  readonly refusal?: string;
  readonly operations: readonly Operation[];
  readonly unboundMethods: readonly UnboundMethod[];
  readonly unboundInterfaces: readonly string[];
}

/** A method that protobuf-net.Grpc does not serve, with the types in its signature that would travel. */
export interface UnboundMethod {
  readonly name: string;
  readonly messages: readonly { readonly id: string; readonly shape: WireShape }[];
}

/** No request or response means an empty message. */
export interface Operation {
  readonly name: string;
  readonly wireName: string;
  readonly kind: 'Unary' | 'ClientStreaming' | 'ServerStreaming' | 'DuplexStreaming' | 'ByteStream';
  readonly request?: WireShape;
  readonly response?: WireShape;
  readonly comment?: Comment;
}

/** A shape and all that stand inside it, short of the members of contracts. */
export function shapesIn(shape: WireShape): WireShape[] {
  if (shape.kind === 'surrogate') return [shape, ...shapesIn(shape.wire)];
  if (shape.kind === 'map') return [shape, ...shapesIn(shape.key), ...shapesIn(shape.item)];
  return 'item' in shape ? [shape, ...shapesIn(shape.item)] : [shape];
}

export function isSameMember(a: MemberKey, b: MemberKey): boolean {
  return a.owner === b.owner && a.number === b.number;
}

export function wireOf(shape: WireShape): WireShape {
  return shape.kind === 'surrogate' ? wireOf(shape.wire) : shape;
}

/** Whether protobuf-net leaves a dictionary's value off when it is zero, as it does a null. */
export function losesZeroInMap(shape: WireShape): boolean {
  return (
    shape.kind === 'scalar' && !/^(String|Bytes|Guid|Decimal|DateTime|TimeSpan)$/.test(shape.scalar)
  );
}
