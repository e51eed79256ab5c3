/** The arguments or the input are such that no bytes could be inspected at all. */
export class UsageError extends Error {}
