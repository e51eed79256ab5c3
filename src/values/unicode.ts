const { isWellFormed } = String.prototype as { isWellFormed?: (this: string) => boolean };

/** Whether the text has no half of a surrogate pair. */
export function isUnicode(text: string): boolean {
  return isWellFormed ? isWellFormed.call(text) : !/\p{Surrogate}/u.test(text);
}
