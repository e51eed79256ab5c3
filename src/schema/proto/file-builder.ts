import type { BoxedPlan, ClassPlan, ValuePlan } from '../../plan/plan.js';
import type { Planner } from '../../plan/planner.js';
import { cached } from '../../types/cache.js';
import { isWideEnum } from '../enums.js';
import { contractMessage, rootMessage, titleOf, onWire, outerPlan } from '../fields.js';
import { pascalCase } from '../names.js';
import { FileDefinition, type MessageDefinition, type TypeName } from './definitions.js';
import { Enums } from './enums.js';
import { importOf, isObjectLayout, signatureOf } from './equivalents.js';
import { addFields, type FieldContext } from './fields.js';
import { refuse } from './names.js';
import type { DefineOptions } from './options.js';
import { Places } from './places.js';
import type { Survey } from './survey.js';

const RENAME = "Set another with the contract's name option";

/** Collects the definitions that some roots need. */
export class FileBuilder implements FieldContext {
  readonly file: FileDefinition;
  private readonly planner: Planner;
  readonly enums: Enums;
  private readonly places: Places;
  private readonly defined = new Map<unknown, MessageDefinition>();
  // A queue, since a chain of contracts may be longer than the call stack is deep.
  private readonly unfilled: (() => void)[] = [];
  private readonly beingFilled = new Set<ClassPlan>();
  private readonly ids = new Map<object, number>();
  private readonly madeUpNames = new Map<string, number>();

  constructor(
    private readonly survey: Survey,
    options: DefineOptions,
    serviceNames: readonly string[],
  ) {
    this.planner = survey.planner;
    this.places = new Places(survey, options.package, serviceNames);
    this.file = new FileDefinition(
      options.syntax ?? survey.syntax,
      this.places.package,
      options.numbersClashes,
    );
    this.enums = new Enums(this.file, survey, this.places, options);
  }

  /** An enum stands for itself, and any other type for the message that has its bytes. */
  addRoot(root: ValuePlan): void {
    const value = onWire(root);
    if (value.kind === 'scalar' && value.enum && !isWideEnum(value))
      this.enums.define(value, undefined);
    else this.messageFor(root);
  }

  /** The message that has the bytes of a type at the root. */
  messageFor(root: ValuePlan): TypeName {
    const value = onWire(root);
    if (value.kind === 'message') return this.contract(outerPlan(value, this.planner), '');
    const shared = value.kind === 'boxed' && this.sharedBox(value);
    if (shared) return shared;
    const key = signatureOf(value, (each) => cached(this.ids, each, () => this.ids.size));
    const path = (): string[] => [this.makeUp(`${titleOf(value, this.planner)}Root`)];
    return this.defineRoot(key, path, 'a root type', value);
  }

  finish(): FileDefinition {
    for (const fill of this.unfilled) fill();
    this.file.claimImports();
    return this.file;
  }

  imported(protoType: string): TypeName {
    return this.file.importType(protoType.slice(1), importOf(protoType));
  }

  contract(plan: ClassPlan, holder: string): TypeName {
    const place = this.places.ofContract(plan);
    if (place.origin === undefined) return this.defineContract(plan, place.path, holder).type;
    const { type, level } = plan;
    return this.file.importType(place.fullName, place.origin, {
      kind: 'message',
      type,
      level,
      group: false,
    });
  }

  ownGroup(
    plan: ClassPlan,
    owner: MessageDefinition,
    field: string,
  ): MessageDefinition | undefined {
    const place = this.places.ofContract(plan);
    if (place.origin !== undefined || place.path.slice(0, -1).join('.') !== owner.type.name) return;
    const name = place.path.at(-1)!;
    if (name.toLowerCase() !== field || !/^[A-Z]/.test(name)) return;
    return this.defineContract(plan, place.path, '');
  }

  fillContract(message: MessageDefinition, plan: ClassPlan, subject: string): void {
    if (this.beingFilled.has(plan)) {
      refuse(subject, "a proto2 group cannot contain itself. Use syntax 'edition2023'");
    }
    this.beingFilled.add(plan);
    message.reserved = plan.options.reserved ?? [];
    addFields(message, contractMessage(plan, this.planner), this);
    this.beingFilled.delete(plan);
  }

  sharedBox(plan: BoxedPlan): TypeName | undefined {
    if (!isObjectLayout(plan, this.planner)) return undefined;
    return this.defineRoot('object', () => ['BoxedValue'], "the type 'object'", plan);
  }

  private defineRoot(
    key: string,
    path: () => string[],
    subject: string,
    root: ValuePlan,
  ): TypeName {
    return this.define(key, path, subject, (message) =>
      addFields(message, rootMessage(root, message.name, this.planner), this),
    ).type;
  }

  private defineContract(
    plan: ClassPlan,
    path: readonly string[],
    holder: string,
  ): MessageDefinition {
    const pathOf = (): readonly string[] => {
      if (this.survey.tuples.has(plan.type)) {
        return [this.makeUp(`${pascalCase(holder.replace(/\W/g, '_'))}Tuple`)];
      }
      // An auto-tuple has a message for each level that holds it.
      const isOneOfSeveral =
        plan.level &&
        [...this.survey.plans].some((other) => other !== plan && other.type === plan.type);
      return isOneOfSeveral ? [...path.slice(0, -1), `${path.at(-1)}AtLevel${plan.level}`] : path;
    };
    return this.define(plan, pathOf, `the class ${plan.type.name}`, (message) =>
      this.fillContract(message, plan, plan.name),
    );
  }

  /** A name for what the user cannot rename, numbered from its second use. */
  private makeUp(name: string): string {
    const count = (this.madeUpNames.get(name) ?? 0) + 1;
    this.madeUpNames.set(name, count);
    return count > 1 ? `${name}${count}` : name;
  }

  private define(
    key: unknown,
    pathOf: () => readonly string[],
    subject: string,
    fill: (message: MessageDefinition) => void,
  ): MessageDefinition {
    return cached(this.defined, key, () => {
      const message = this.file.defineAt(pathOf(), subject, RENAME);
      this.unfilled.push(() => fill(message));
      return message;
    });
  }
}
