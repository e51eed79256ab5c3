import { describe } from '../../errors/describe.js';
import { isPackable, type MapPlan } from '../../plan/plan.js';
import { onWire, outerPlan } from '../model.js';
import { MessageDefinition, type TypeName } from './definitions.js';
import type { FieldContext, Typed } from './field-context.js';
import { camelCase, checkName, pascalCase, refuse } from './names.js';
import { partsOfBox, partsOfEntry, partsOfHolder, type Part } from './parts.js';
import { scalarField } from './scalar-fields.js';
import { googleWrapperOf, mapKeyOf } from './shapes.js';
import { isEdition } from './syntax.js';

type Fill = (message: MessageDefinition) => void;

const RENAME = "Set another with the member's name option";

export function addFields(owner: MessageDefinition, parts: Part[], context: FieldContext): void {
  const jsonNames = new Map<string, string>();
  const oneofs = new Set<string>();
  for (const part of parts) {
    const { number, cardinality, oneof, jsonName, subject } = part;
    // A bad name is reported as it was given, before others are made from it.
    checkName(part.name, subject, RENAME);
    const typed = new FieldTyper(owner, part, context).typeOf(part.value);
    const field = { name: part.name, number, cardinality, oneof, jsonName, ...typed };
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
    const oneofKey = `${oneof} ${part.value.kind === 'subType'}`;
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
    private readonly part: Part,
    private readonly context: FieldContext,
  ) {}

  typeOf(given: Part['value']): Typed {
    const { context } = this;
    const { subject, defaultValue } = this.part;
    const value = given.kind === 'subType' ? given : onWire(given);
    switch (value.kind) {
      case 'scalar':
        return scalarField(value, this.part, context);
      case 'list': {
        const packed = isPackable(value.item) ? value.packed : undefined;
        return { ...this.typeOf(value.item), cardinality: 'repeated', packed };
      }
      case 'map':
        return { ...this.map(value), cardinality: 'repeated' };
      case 'builtIn': {
        const { protoType } = value.codec;
        const typed = this.message(
          value.group,
          () => context.imported(protoType),
          () =>
            refuse(subject, `a proto2 group cannot be a ${protoType}. Use syntax 'edition2023'`),
        );
        if (defaultValue === undefined) return typed;
        return { ...typed, comment: `absent means ${describe(defaultValue)}` };
      }
      case 'message':
      case 'subType': {
        const { planner, file } = context;
        const plan =
          value.kind === 'message' ? outerPlan(value, planner) : planner.planClass(value.type);
        const isInPlace = value.group && file.syntax === 'proto2';
        const group = isInPlace && context.ownGroup(plan, this.owner, this.part.name);
        if (group) return { type: group.type, group };
        return this.message(
          value.group,
          () => context.contract(plan, subject),
          (message) => context.fillContract(message, plan, subject),
        );
      }
      case 'boxed': {
        const fill = this.filler(partsOfBox(value, subject, context.planner));
        const refer = (): TypeName => context.sharedBox(value) ?? this.nest('Box', fill);
        return this.message(value.group, refer, fill);
      }
      case 'wrapper': {
        const known = googleWrapperOf(value);
        if (known) return { type: context.imported(known), isMessage: true };
        const fill = this.filler(partsOfHolder(value.inner, subject, value.emptyIsNull));
        return this.message(value.group, () => this.nest('Wrapper', fill), fill);
      }
    }
  }

  private map(plan: MapPlan): Typed {
    const mapKey = mapKeyOf(plan);
    if (mapKey) {
      this.claimType(`${pascalCase(this.part.name)}Entry`);
      return { ...this.typeOf(plan.value), mapKey };
    }
    const fill = this.filler(partsOfEntry(plan, this.part.subject));
    return this.message(plan.group, () => this.nest('Pair', fill), fill);
  }

  /** Only a proto2 group spells its body out in place, with `fill`. The rest `refer` to a type. */
  private message(group: boolean, refer: () => TypeName, fill: Fill): Typed {
    const { syntax } = this.context.file;
    const { name, subject } = this.part;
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
    const message = new MessageDefinition(pascalCase(this.part.name) + suffix);
    this.claimType(message.name);
    this.owner.messages.push(message);
    fill(message);
    return { name: message.name };
  }

  private filler(parts: Part[]): Fill {
    return (message) => addFields(message, parts, this.context);
  }

  private claimType(name: string): void {
    this.owner.scope.claim(name, `the message for ${this.part.subject}`, RENAME);
    this.owner.typeNames.add(name);
  }
}
