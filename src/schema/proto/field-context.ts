import type { BoxedPlan, ClassPlan } from '../../plan/plan.js';
import type {
  FieldDefinition,
  FileDefinition,
  MessageDefinition,
  TypeName,
} from './definitions.js';
import type { Enums } from './enums.js';

/** What a field needs from the file around it. */
export interface FieldContext {
  readonly file: FileDefinition;
  readonly enums: Enums;
  imported(protoType: string): TypeName;
  /** `holder` is the member, which names a tuple. */
  contract(plan: ClassPlan, holder: string): TypeName;
  /** The contract's own message, if it is nested and named as the body of this proto2 group is. */
  ownGroup(plan: ClassPlan, owner: MessageDefinition, field: string): MessageDefinition | undefined;
  fillContract(message: MessageDefinition, plan: ClassPlan, subject: string): void;
  sharedBox(plan: BoxedPlan): TypeName | undefined;
}

/** The type of a field, and whatever else its value decides. */
export type Typed = Partial<FieldDefinition> & { type: TypeName };
