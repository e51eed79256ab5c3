import type { ContractOptions, MemberOptions } from '../contracts/options.js';
import type { Class } from '../types/expressions.js';
import { DataFormat, type CodecOptions, type CompatibilityLevel } from '../types/options.js';

/** Where a type expression stands. */
export interface Site extends CodecOptions {
  /** What errors blame, such as `Order.lines`. */
  readonly subject: string;
  readonly options: MemberOptions;
  readonly modelLevel: CompatibilityLevel;
  /** The level of the member, which reaches an auto-tuple however deep in the type it stands. */
  readonly holderLevel: CompatibilityLevel;
  readonly writesZeros: boolean;
  /** How many expressions enclose this one. */
  readonly depth: number;
  contractOptions(type: Class): ContractOptions | undefined;
}

export const isGroup = (site: Site): boolean => site.dataFormat === DataFormat.Group;

/** A place inside a value, which the member's options do not reach. */
export function inside(site: Site, dataFormat: DataFormat = DataFormat.Default): Site {
  return { ...site, dataFormat, options: {} };
}

export function itemSite(site: Site, dataFormat?: DataFormat): Site {
  return { ...inside(site, dataFormat), isItem: true };
}
