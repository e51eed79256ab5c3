import type { ContractOptions } from '../../contracts/options.js';
import { Scope } from './names.js';

/** How a field says that it is missing, or that it repeats. */
export type Cardinality = 'implicit' | 'explicit' | 'required' | 'repeated';

export interface TypeName {
  readonly name: string;
  /** Whether it is defined at the top of this file, where a nested type may hide it. */
  readonly isTopLevel?: boolean;
}

export interface FieldDefinition {
  readonly name: string;
  readonly number: number;
  readonly type: TypeName;
  readonly cardinality: Cardinality;
  readonly isMessage?: boolean;
  readonly oneof?: string;
  /** Makes it a `map<mapKey, type>`. */
  readonly mapKey?: string;
  /** Undefined unless the field could be packed. */
  readonly packed?: boolean;
  /** Whether it is a group, as editions say it. */
  readonly delimited?: boolean;
  /** The body of a proto2 group. */
  readonly group?: MessageDefinition;
  /** As a literal. */
  readonly defaultValue?: string;
  readonly comment?: string;
}

export class MessageDefinition {
  readonly fields: FieldDefinition[] = [];
  readonly nested: MessageDefinition[] = [];
  /** Also the groups and the map entries, which fields define. */
  readonly typeNames = new Set<string>();
  readonly scope = new Scope();
  reserved: NonNullable<ContractOptions['reserved']> = [];

  constructor(readonly name: string) {}
}

export interface EnumDefinition {
  readonly name: string;
  readonly values: readonly (readonly [name: string, number: number])[];
}

export class FileDefinition {
  readonly imports = new Set<string>();
  readonly messages: MessageDefinition[] = [];
  readonly enums: EnumDefinition[] = [];
  readonly scope = new Scope();
}
