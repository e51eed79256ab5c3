import { TRANSLATION_CHOICES } from '../../schema/translate/options.js';

/** The ways to print the same description. */
export const STYLE_CHOICES = {
  importExtension: ['js', 'ts', 'none'],
  int64: TRANSLATION_CHOICES.int64,
  /**
   * `plain` has no decorators. `erasable` has no `enum` either, so that stripping the types is
   * enough. `js` is that without its types, which go in .d.ts files.
   */
  syntax: ['decorators', 'plain', 'erasable', 'js'],
} as const;

export type Style = {
  readonly [Option in keyof typeof STYLE_CHOICES]: (typeof STYLE_CHOICES)[Option][number];
} & {
  /** False writes `BigInt(0)` for `0n`, which a target before ES2020 refuses. */
  readonly bigintLiterals?: boolean;
  /** Whether the object that stands for an `enum` also maps numbers to names, as an `enum` does. */
  readonly mirrorsEnums?: boolean;
  /** The specifiers of the modules that other packages have, by their paths. */
  readonly foreignModules?: ReadonlyMap<string, string>;
};

/** For a project that says nothing about itself. */
export const DEFAULT_STYLE: Style = {
  syntax: 'decorators',
  int64: 'bigint',
  importExtension: 'js',
  bigintLiterals: true,
};

/** A description that the chosen style cannot say. The message is for the user. */
export class StyleError extends Error {}
