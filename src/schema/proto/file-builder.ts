import type { BoxedPlan, ValuePlan } from '../../plan/plan.js';
import type { Planner } from '../../plan/planner.js';
import type { Class } from '../../types/expressions.js';
import { onWire, outerLevel, ownLevel } from '../model.js';
import { FileDefinition, MessageDefinition, type TypeName } from './definitions.js';
import { Enums } from './enums.js';
import { addFields, type FieldContext } from './fields.js';
import { refuse } from './names.js';
import type { ProtoSyntax, SchemaOptions } from './options.js';
import { partsOfBox, partsOfHolder, partsOfLevel } from './parts.js';
import { importOf, isObjectLayout, titleOf } from './shapes.js';

const RENAME = "Set another with the contract's name option";

/** Collects the top-level definitions that some roots need. */
export class FileBuilder implements FieldContext {
  readonly syntax: ProtoSyntax;
  readonly enums: Enums;
  private readonly file = new FileDefinition();
  private readonly defined = new Map<unknown, TypeName>();
  // A queue, since a chain of contracts may be longer than the call stack is deep.
  private readonly unfilled: (() => void)[] = [];
  private readonly beingFilled = new Set<Class>();

  constructor(
    readonly planner: Planner,
    private readonly options: SchemaOptions,
  ) {
    this.syntax = options.syntax ?? 'proto3';
    this.enums = new Enums(this.file, options);
  }

  build(roots: readonly ValuePlan[]): FileDefinition {
    for (const root of roots) this.enums.learnNames(this.planner, root);
    for (const root of roots) this.addRoot(root);
    for (const fill of this.unfilled) fill();
    if (!this.options.package) {
      for (const name of new Set([...this.file.imports].map(packageOf))) {
        this.file.scope.claim(name, `the imported package ${name}`, 'Set the package option');
      }
    }
    return this.file;
  }

  imported(protoType: string): TypeName {
    this.file.imports.add(importOf(protoType));
    return { name: protoType };
  }

  contract(type: Class): TypeName {
    const name = this.planner.hierarchy.nameOf(type);
    return this.define(type, name, `the class ${type.name}`, (message) =>
      this.fillContract(message, type, name),
    );
  }

  fillContract(message: MessageDefinition, type: Class, subject: string): void {
    if (this.beingFilled.has(type)) {
      refuse(subject, "a proto2 group cannot contain itself. Use syntax 'edition2023'");
    }
    this.beingFilled.add(type);
    message.reserved = this.planner.contractOptions(type)?.reserved ?? [];
    addFields(message, partsOfLevel(ownLevel(this.planner, type), this.planner), this);
    this.beingFilled.delete(type);
  }

  sharedBox(plan: BoxedPlan): TypeName | undefined {
    if (!isObjectLayout(plan, this.planner)) return undefined;
    return this.define('object', 'BoxedValue', "the type 'object'", (message) =>
      addFields(message, partsOfBox(plan, message.name, this.planner), this),
    );
  }

  private addRoot(root: ValuePlan): unknown {
    const value = onWire(root);
    if (value.kind === 'message') return this.contract(outerLevel(this.planner, value.type).type);
    if (value.kind === 'scalar' && value.enum) return this.enums.define(value.enum, undefined);
    if (value.kind === 'boxed' && this.sharedBox(value)) return;
    const name = `${titleOf(value, this.planner)}Root`;
    const parts =
      value.kind === 'boxed' ? partsOfBox(value, name, this.planner) : partsOfHolder(value, name);
    return this.define(root, name, 'a root type', (message) => addFields(message, parts, this));
  }

  private define(
    key: unknown,
    name: string,
    subject: string,
    fill: (message: MessageDefinition) => void,
  ): TypeName {
    let typeName = this.defined.get(key);
    if (!typeName) {
      this.file.scope.claim(name, subject, RENAME);
      const message = new MessageDefinition(name);
      this.file.messages.push(message);
      this.unfilled.push(() => fill(message));
      this.defined.set(key, (typeName = { name, isTopLevel: true }));
    }
    return typeName;
  }
}

const packageOf = (path: string): string => (path.startsWith('google/') ? 'google' : 'bcl');
