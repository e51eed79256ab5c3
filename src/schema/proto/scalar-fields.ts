import { describe } from '../../errors/describe.js';
import type { ScalarPlan } from '../../plan/plan.js';
import { trialWrite } from '../../types/trial.js';
import { enumEntries, isWideEnum } from '../enums.js';
import type { WireField } from '../fields.js';
import { isIdentifier } from '../names.js';
import { decodeScalar, plainCodec } from '../scalars.js';
import { factsOf } from '../type-facts.js';
import type { Typed } from './definitions.js';
import type { Enums } from './enums.js';
import { refuse } from './names.js';
import type { ProtoSyntax } from './options.js';
import { isWireZero, presenceOf } from './presence.js';

function meaningOf(plan: ScalarPlan): string | undefined {
  if (!isWideEnum(plan)) return factsOf(plan).meaning;
  return enumEntries(plan.enum!.values)
    .map(([name, number]) => `${isIdentifier(name) ? name : describe(name)} = ${number}`)
    .join(', ');
}

/** The type and the default of a field that is no message. */
export function scalarField(
  plan: ScalarPlan,
  field: WireField,
  enums: Enums,
  syntax: ProtoSyntax,
): Typed {
  const { codec, variant } = plan;
  const { subject } = field;
  const { defaultValue, cardinality } = presenceOf(field);
  const defined = plan.enum && !isWideEnum(plan) ? enums.define(plan, subject) : undefined;
  const typed = {
    type: defined?.type ?? { name: codec.protoType },
    isEnum: !!defined,
    comment: meaningOf(plan),
  };
  if (defaultValue === undefined) return typed;
  if (syntax === 'proto3') {
    // A required member is always written, so no reader needs its default.
    if (cardinality === 'required' || isWireZero(codec, defaultValue)) return typed;
    const fix = "Use syntax 'edition2023' or 'proto2', or make the member optional";
    refuse(
      subject,
      `proto3 has no defaults, so ${describe(defaultValue)} would read as zero. ${fix}`,
    );
  }
  const wire =
    factsOf(plan).meaning || variant
      ? decodeScalar(plainCodec(codec.protoType), trialWrite(codec, defaultValue))
      : defaultValue;
  if (!defined) return { ...typed, defaultValue: wire };
  const named = defined.values.find(([, number]) => number === wire);
  if (!named) refuse(subject, `its defaultValue ${defaultValue} is not in the enum. Declare it`);
  const goesWithoutSaying = cardinality === 'required' && named === defined.values[0];
  return goesWithoutSaying ? typed : { ...typed, defaultValue: named[0] };
}
