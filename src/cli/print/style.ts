/** The ways to print the same description. The first value of each is its default. */
export const STYLE_CHOICES = {
  importExtension: ['js', 'ts', 'none'],
  int64: ['bigint', 'number', 'string'],
  /** `erasable` has no decorators and no `enum`, so that stripping the types is enough. */
  syntax: ['decorators', 'erasable'],
} as const;

export type Style = {
  readonly [Option in keyof typeof STYLE_CHOICES]: (typeof STYLE_CHOICES)[Option][number];
} & {
  /** With the erasable syntax: .js files of ES modules, which run as they are. */
  readonly omitsTypes?: boolean;
};

/** A description that the chosen style cannot say. The message is for the user. */
export class StyleError extends Error {}
