import { describe } from '../../errors/describe.js';
import { isPackable, type BoxedPlan, type ClassPlan } from '../../plan/plan.js';
import { extensionNameOf, type WireField, type WireMessage } from '../fields.js';
import { camelCase, pascalCase } from '../names.js';
import {
  MessageDefinition,
  type FileDefinition,
  type Typed,
  type TypeName,
} from './definitions.js';
import type { Enums } from './enums.js';
import { googleWrapperOf, mapKeyOf } from './equivalents.js';
import { checkName, refuse } from './names.js';
import { presenceOf } from './presence.js';
import { scalarField } from './scalar-fields.js';
import { isEdition } from './syntax.js';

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

type Fill = (message: MessageDefinition) => void;

const RENAME = "Set another with the member's name option";

export function addFields(
  owner: MessageDefinition,
  source: WireMessage,
  context: FieldContext,
): void {
  const jsonNames = new Map<string, string>();
  const oneofs = new Set<string>();
  for (const wire of source.fields) {
    const { name, number, oneof, subject } = wire;
    const { cardinality } = presenceOf(wire);
    // No field may have a JSON name in brackets, which is an extension's.
    const jsonName = extensionNameOf(wire) ? undefined : wire.member?.options.jsonName;
    // A bad name is reported as it was given, before others are made from it.
    checkName(name, subject, RENAME);
    const typed = new FieldTyper(owner, wire, context).type();
    const field = { name, number, cardinality, oneof, jsonName, ...typed };
    if (wire.member?.isMandatory && context.file.syntax === 'proto3') {
      // proto3 has no `required`, so only a comment can tell its readers.
      field.comment = field.comment ? `mandatory; ${field.comment}` : 'mandatory';
    }
    owner.scope.claim(field.name, subject, RENAME);
    // protoc compares the names that it would make, and then those that are in force.
    const plain = camelCase(field.name);
    for (const key of [`made ${plain}`, `used ${jsonName ?? plain}`]) {
      const twin = jsonNames.get(key);
      if (twin && context.file.syntax !== 'proto2') {
        refuse(subject, `protoc gives it the same JSON name as ${twin}. ${RENAME}`);
      }
      jsonNames.set(key, subject);
    }
    // The subtypes have their oneof to themselves, so a member's of that name is a clash.
    const oneofKey = `${oneof} ${wire.isSubType}`;
    if (oneof !== undefined && !oneofs.has(oneofKey)) {
      oneofs.add(oneofKey);
      owner.scope.claim(oneof, `the oneof of ${subject}`, 'Rename one of them');
    }
    owner.fields.push(field);
  }
}

/** Finds the type of one field, and defines the nested message that it may need. */
class FieldTyper {
  constructor(
    private readonly owner: MessageDefinition,
    private readonly field: WireField,
    private readonly context: FieldContext,
  ) {}

  type(): Typed {
    const { value } = this.field;
    const typed = this.typeOfItem(this.field);
    if (value.kind === 'map') return { ...typed, cardinality: 'repeated' };
    if (value.kind !== 'list') return typed;
    const packed = isPackable(value.item) ? value.packed : undefined;
    return { ...typed, cardinality: 'repeated', packed };
  }

  /** It takes the field itself, or the value of its entries if it is a `map<K, V>`. */
  private typeOfItem({ item, inner }: WireField): Typed {
    const { context, field } = this;
    const { name, subject } = field;
    const fill: Fill = (message) => addFields(message, inner!(), context);
    switch (item.kind) {
      case 'scalar':
        return scalarField(item, field, context.enums, context.file.syntax);
      case 'map': {
        const mapKey = mapKeyOf(item);
        if (!mapKey) return this.message(item.group, () => this.nest('Pair', fill), fill);
        this.claimType(`${pascalCase(name)}Entry`);
        return { ...this.typeOfItem(inner!().fields[1]), mapKey };
      }
      case 'builtIn': {
        const { protoType } = item.codec;
        const typed = this.message(
          item.group,
          () => context.imported(protoType),
          () =>
            refuse(subject, `a proto2 group cannot be a ${protoType}. Use syntax 'edition2023'`),
        );
        const { defaultValue } = presenceOf(field);
        if (defaultValue === undefined) return typed;
        return { ...typed, comment: `absent means ${describe(defaultValue)}` };
      }
      case 'message': {
        const plan = inner!().plan!;
        const isInPlace = item.group && context.file.syntax === 'proto2';
        const group = isInPlace && context.ownGroup(plan, this.owner, name);
        if (group) return { type: group.type, group };
        return this.message(
          item.group,
          () => context.contract(plan, subject),
          (message) => context.fillContract(message, plan, subject),
        );
      }
      case 'boxed': {
        const refer = (): TypeName => context.sharedBox(item) ?? this.nest('Box', fill);
        return this.message(item.group, refer, fill);
      }
      case 'wrapper': {
        const known = googleWrapperOf(item);
        if (known) return { type: context.imported(known), isMessage: true };
        return this.message(item.group, () => this.nest('Wrapper', fill), fill);
      }
    }
  }

  /** Only a proto2 group spells its body out in place, with `fill`. The rest `refer` to a type. */
  private message(group: boolean, refer: () => TypeName, fill: Fill): Typed {
    const { syntax } = this.context.file;
    const { name, subject } = this.field;
    if (!group || isEdition(syntax)) return { type: refer(), isMessage: true, delimited: group };
    if (syntax === 'proto3') {
      refuse(subject, "proto3 has no groups. Use syntax 'edition2023' or 'proto2'");
    }
    if (name.startsWith('_')) refuse(subject, `a proto2 group starts with a letter. ${RENAME}`);
    const body = new MessageDefinition(name[0].toUpperCase() + name.slice(1));
    this.claimType(body.name);
    fill(body);
    return { type: { name: body.name }, name: name.toLowerCase(), group: body };
  }

  private nest(suffix: string, fill: Fill): TypeName {
    const message = new MessageDefinition(pascalCase(this.field.name) + suffix);
    this.claimType(message.name);
    this.owner.messages.push(message);
    fill(message);
    return { name: message.name };
  }

  private claimType(name: string): void {
    this.owner.scope.claim(name, `the message for ${this.field.subject}`, RENAME);
    this.owner.typeNames.add(name);
  }
}
