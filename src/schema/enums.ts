// The values of an enum, and their names in a schema and in JSON.
import { describe } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import type { ScalarPlan } from '../plan/plan.js';
import { isIdentifier } from './names.js';

/** The names and numbers of an enum, without what a TypeScript enum maps back. */
export function enumEntries(values: object): [name: string, number: number | bigint][] {
  return Object.entries(values).filter(([, number]) => typeof number !== 'string');
}

/** The literals of `asName` are any text, such as `'in-progress'`. */
export function declaredValues({
  enum: plan,
  variant,
}: ScalarPlan): [name: string, number: number][] {
  const spell = (name: string): string =>
    variant !== 'asName' || isIdentifier(name) ? name : name.replace(/\W|^(?=\d)|^$/g, '_');
  return enumEntries(plan!.values).map(([name, number]) => [spell(name), Number(number) | 0]);
}

/** The values of a protobuf enum are signed and have 32 bits. */
export function isWideEnum(plan: ScalarPlan): boolean {
  return !!plan.enum && plan.typeName !== 'int32';
}

const jsonNames = /* @__PURE__ */ new WeakMap<object, ReadonlyMap<string, string>>();

/**
 * Gives values of an enum other names in JSON, as the option `(pb.enumvalue.json)` does in a schema.
 * Reading takes their own names too. Call it where the enum is declared, before any JSON is made.
 * @param values The object that `enumOf` or `asName` takes.
 * @example defineJsonNames(Size, { EXTRA_LARGE: 'x-large' })
 */
export function defineJsonNames<Enum extends object>(
  values: Enum,
  names: { readonly [Name in Extract<keyof Enum, string>]?: string | undefined },
): void {
  const refuse = (reason: string): never => invalidModel('defineJsonNames', reason);
  const numbers = new Map(enumEntries(values ?? {}));
  const meanings = new Map(numbers);
  const given = Object.entries<unknown>(names ?? {}).filter(([, text]) => text !== undefined);
  const entries = given.map(([name, text]): [string, string] => {
    if (!numbers.has(name)) refuse(`the enum has no value ${describe(name)}`);
    if (typeof text !== 'string') return refuse(`expected text for ${name}, got ${describe(text)}`);
    if ((meanings.get(text) ?? numbers.get(name)) !== numbers.get(name)) {
      refuse(`${describe(text)} would name two values. Give ${name} another name`);
    }
    meanings.set(text, numbers.get(name)!);
    return [name, text];
  });
  jsonNames.set(values, new Map(entries));
}

export const jsonNamesOf = (values: object): ReadonlyMap<string, string> | undefined =>
  jsonNames.get(values);
