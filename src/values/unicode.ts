const { isWellFormed } = String.prototype as { isWellFormed?: (this: string) => boolean };

/** Whether the text has no half of a surrogate pair. */
export function isUnicode(text: string): boolean {
  return isWellFormed ? isWellFormed.call(text) : !/\p{Surrogate}/u.test(text);
}

/** The text as UTF-8 carries it. */
export function toUnicode(text: string): string {
  return isUnicode(text) ? text : text.replace(/\p{Surrogate}/gu, '\ufffd');
}
