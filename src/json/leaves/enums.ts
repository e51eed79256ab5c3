import { describe } from '../../errors/describe.js';
import { nearName } from '../../errors/suggest.js';
import type { ScalarPlan } from '../../plan/plan.js';
import { enumEntries, isWideEnum, jsonNamesOf } from '../../schema/enums.js';
import { schemaNumberOf, type Scope } from '../schema-enum-names.js';
import { invalidJson, type JsonLeaf } from '../tree.js';
import { isNullValue } from '../well-known.js';
import { checked, type Leaf, type LeafOptions } from './forms.js';
import { integerTextOf } from './numbers.js';

/** What a name that the enum lacks reads as, where that is to be ignored. */
export const SKIPPED = Symbol('skipped');

const LONGEST_FLAGS = 10_000;

export function enumLeaf(plan: ScalarPlan, options: LeafOptions): Leaf {
  const { codec } = plan;
  const isNull = isNullValue(plan);
  const declared = enumEntries(plan.enum!.values);
  const numbers = new Map(declared);
  const jsonNames = jsonNamesOf(plan.enum!.values);
  const jsonNameOf = (name: string): string => jsonNames?.get(name) ?? name;
  // The first of several names for one number wins.
  const names = new Map(declared.reverse().map(([name, number]) => [`${number}`, name]));

  const valueOf = (text: string): unknown => {
    if (typeof codec.zero === 'string') return checked(codec, names.get(text) ?? text);
    return checked(codec, typeof codec.zero === 'bigint' ? BigInt(text) : +text);
  };
  const jsonOf = (text: string): JsonLeaf => {
    if (isNull && text === '0') return null;
    const name = options.enumsAsNumbers ? undefined : names.get(text);
    if (name !== undefined) return jsonNameOf(name);
    return Number.isSafeInteger(+text) ? +text : text;
  };
  const values = new Map<unknown, unknown>(
    declared.flatMap(([name, number]) =>
      [name, jsonNameOf(name)].map((each) => [each, valueOf(`${number}`)] as const),
    ),
  );
  if (isNull) values.set(null, valueOf('0'));
  const jsons = new Map([...names.keys()].map((text) => [valueOf(text), jsonOf(text)]));

  const fromUnknownName = (name: string, scope: Scope): unknown => {
    const number = isWideEnum(plan) ? undefined : schemaNumberOf(name, plan, scope);
    if (number !== undefined) return valueOf(`${number}`);
    // .NET writes flags as "Read, Write".
    const flags =
      options.isDotNet && name.length < LONGEST_FLAGS
        ? name.split(', ').map((flag) => numbers.get(flag))
        : [undefined];
    if (!flags.includes(undefined)) {
      return valueOf(`${flags.reduce<bigint>((all, flag) => all | BigInt(flag!), 0n)}`);
    }
    if (options.ignoreUnknownFields) return SKIPPED;
    const near = nearName(name, [...numbers.keys()].map(jsonNameOf));
    const expected = `a name or a number of ${plan.enum!.name ?? 'the enum'}`;
    return invalidJson(expected, name, near ? `. Did you mean ${describe(near)}?` : '');
  };

  return {
    toJson: (value) => {
      const known = jsons.get(value);
      if (known !== undefined) return known;
      const valid = checked(codec, value);
      return jsonOf(`${numbers.get(valid as string) ?? valid}`);
    },
    fromJson: (json, scope) =>
      values.get(json) ??
      (typeof json === 'string' && !/^-?\d/.test(json)
        ? fromUnknownName(json, scope)
        : valueOf(integerTextOf(json))),
  };
}
