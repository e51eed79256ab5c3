let prefix: string | undefined;

/** Random text that no input has. With a number after it, it holds the place of something else. */
export const standInPrefix = (): string =>
  (prefix ??= `@${[0, 1].map(() => Math.random().toString(36).slice(2)).join('')}:`);
