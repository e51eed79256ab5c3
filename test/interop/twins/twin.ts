import fc, { type Arbitrary } from 'fast-check';
import type { MemberOptions, PrefixStyle, TypeExpression } from 'protocontract';

/** One type, spelled in both languages, with values that both can hold. */
export interface Twin {
  csharp: string;
  type: TypeExpression;
  arbitrary: Arbitrary<unknown>;
  /** Each becomes a golden vector. */
  examples: Record<string, unknown>;
  /** Tells apart twins of one C# type. */
  variant?: string;
  /** What a member of this type needs. */
  member?: MemberOptions;
  model?: { compatibilityLevel?: 240 | 300; includeDateTimeKind?: boolean };
  prefix?: { style: PrefixStyle; fieldNumber: number };
  /** protobuf-net 2 lacks the feature, or has another layout for it. */
  needsV3?: boolean;
}

export const nameOf = ({ csharp, variant }: Twin) => (variant ? `${csharp} ${variant}` : csharp);

export const make = <T extends object>(type: new () => T, members: Partial<T> = {}) =>
  Object.assign(new type(), members);

export const instances = <T extends object>(
  type: new () => T,
  members: { [K in keyof T]?: Arbitrary<unknown> },
) => fc.record(members as object).map((values) => make(type, values));

export const maybe = (arbitrary: Arbitrary<unknown>) => fc.option(arbitrary, { nil: undefined });

export const mapExamples = ({ examples }: Twin, convert: (value: unknown) => unknown) =>
  Object.fromEntries(Object.entries(examples).map(([name, value]) => [name, convert(value)]));

export const without = (twin: Twin, unwanted: (value: unknown) => boolean): Twin => ({
  ...twin,
  arbitrary: twin.arbitrary.filter((value) => !unwanted(value)),
  examples: Object.fromEntries(
    Object.entries(twin.examples).filter(([, value]) => !unwanted(value)),
  ),
});

/** C#'s `T?`. */
export const optional = (twin: Twin): Twin => ({
  ...twin,
  csharp: `${twin.csharp}?`,
  member: { optional: true },
  arbitrary: maybe(twin.arbitrary),
  examples: { absent: undefined, ...twin.examples },
});

/** C#'s `T?`, where JavaScript has null. */
export const nullable = (twin: Twin): Twin => ({
  ...twin,
  csharp: `${twin.csharp}?`,
  member: { nullable: true },
  arbitrary: fc.option(twin.arbitrary),
  examples: { null: null, ...twin.examples },
});

export const inModel = (model: Twin['model'], twin: Twin): Twin => ({
  ...twin,
  model,
  variant: [twin.variant ?? [], `in ${Object.entries(model!).flat().join(' ')}`].flat().join(' '),
  needsV3: twin.needsV3 || 'compatibilityLevel' in model!,
});
