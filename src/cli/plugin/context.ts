import type { Hierarchy } from './hierarchy.js';
import type { Options } from './options.js';
import type { File, Schema } from './schema.js';

/** What describing one file depends on. */
export interface Context {
  readonly file: File;
  readonly schema: Schema;
  readonly hierarchy: Hierarchy;
  readonly options: Options;
}
