/** The choices that decide what a schema becomes. The first value of each is its default. */
export const TRANSLATION_CHOICES = {
  dialect: ['auto', 'standard', 'protobuf-net'],
  well_known_types: ['values', 'messages'],
  struct: ['messages', 'json'],
  int64: ['bigint', 'number', 'string'],
  jstype: ['false', 'true'],
  names: ['camel', 'proto'],
  oneof: ['fields', 'union'],
  enum_prefix: ['keep', 'strip'],
} as const;

/** One value for each entry of a table of choices. */
export type Chosen<Table extends Record<string, readonly string[]>> = {
  readonly [Name in keyof Table]: Table[Name][number];
};

export type Options = Chosen<typeof TRANSLATION_CHOICES>;
