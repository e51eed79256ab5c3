/** Ends an import before anything is written. The message is for the user. */
export class ImportError extends Error {}
