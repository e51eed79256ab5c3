import { describe } from '../../errors/describe.js';
import type { BoxedPlan, MapPlan, ScalarPlan } from '../../plan/plan.js';
import type { Planner } from '../../plan/planner.js';
import { isPackable } from '../../plan/values.js';
import type { Class } from '../../types/expressions.js';
import { onWire, outerLevel } from '../model.js';
import { carriedType, decodeScalar, encodeScalar, plainCodec } from '../scalars.js';
import { MessageDefinition, type FieldDefinition, type TypeName } from './definitions.js';
import type { Enums } from './enums.js';
import { literalOf } from './literals.js';
import { camelCase, checkName, pascalCase, refuse } from './names.js';
import type { ProtoSyntax } from './options.js';
import { partsOfBox, partsOfEntry, partsOfHolder, type Part } from './parts.js';
import { googleWrapperOf, mapKeyOf } from './shapes.js';

/** What a field needs from the file around it. */
export interface FieldContext {
  readonly syntax: ProtoSyntax;
  readonly planner: Planner;
  readonly enums: Enums;
  imported(protoType: string): TypeName;
  contract(type: Class): TypeName;
  fillContract(message: MessageDefinition, type: Class, subject: string): void;
  sharedBox(plan: BoxedPlan): TypeName | undefined;
}

/** The type of a field, and whatever else its value decides. */
type Typed = Partial<FieldDefinition> & { type: TypeName };
type Fill = (message: MessageDefinition) => void;

const RENAME = "Set another with the member's name option";

const MEANINGS: Record<string, string> = {
  datetime: 'ticks of 100 ns since 1970-01-01',
  timespan: 'ticks of 100 ns',
  dateonly: 'days since 0001-01-01',
  timeonly: 'ticks of 100 ns since midnight',
  decimal: 'a decimal number',
  guid: 'a guid',
};

export function addFields(owner: MessageDefinition, parts: Part[], context: FieldContext): void {
  const jsonNames = new Map<string, string>();
  const oneofs = new Set<string>();
  for (const part of parts) {
    const { number, cardinality, oneof, subject } = part;
    // A bad name is reported as it was given, before others are made from it.
    checkName(part.name, subject, RENAME);
    const typed = new FieldTyper(owner, part, context).typeOf(part.value);
    const field = { name: part.name, number, cardinality, oneof, ...typed };
    owner.scope.claim(field.name, subject, RENAME);
    const twin = jsonNames.get(camelCase(field.name));
    if (twin && context.syntax !== 'proto2') {
      refuse(subject, `protoc gives it the same JSON name as ${twin}. ${RENAME}`);
    }
    jsonNames.set(camelCase(field.name), subject);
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

  typeOf(plan: Part['value']): Typed {
    const { context } = this;
    const { subject, defaultValue } = this.part;
    const value = plan.kind === 'subType' ? plan : onWire(plan);
    switch (value.kind) {
      case 'scalar':
        return this.scalar(value);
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
        const { type } = value.kind === 'message' ? outerLevel(context.planner, value.type) : value;
        return this.message(
          value.group,
          () => context.contract(type),
          (message) => context.fillContract(message, type, subject),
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

  private scalar({ codec, enum: enumPlan }: ScalarPlan): Typed {
    const { subject, defaultValue, cardinality } = this.part;
    const definition = enumPlan && this.context.enums.define(enumPlan, subject);
    const type = { name: definition?.name ?? codec.protoType, isTopLevel: !!definition };
    const typed = { type, comment: MEANINGS[carriedType(codec) ?? ''] };
    if (defaultValue === undefined) return typed;
    if (this.context.syntax === 'proto3') {
      // A required member is always written, so no reader needs its default.
      if (cardinality === 'required') return typed;
      const fix = "Use syntax 'edition2023' or 'proto2', or make the member optional";
      refuse(
        subject,
        `proto3 has no defaults, so ${describe(defaultValue)} would read as zero. ${fix}`,
      );
    }
    if (!definition) {
      const wire = carriedType(codec)
        ? decodeScalar(plainCodec(codec.protoType), encodeScalar(codec, defaultValue))
        : defaultValue;
      return { ...typed, defaultValue: literalOf(wire) };
    }
    const named = definition.values.find(([, number]) => number === defaultValue);
    if (!named) refuse(subject, `its defaultValue ${defaultValue} is not in the enum. Declare it`);
    return { ...typed, defaultValue: named[0] };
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
    const { syntax } = this.context;
    const { name, subject } = this.part;
    if (!group || syntax === 'edition2023')
      return { type: refer(), isMessage: true, delimited: group };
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
    this.owner.nested.push(message);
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
