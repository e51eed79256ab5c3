import { describe, isPlainObject } from '../errors/describe.js';
import { invalidModel } from '../errors/errors.js';
import type { TypeExpression, ValueOf } from '../types/expressions.js';
import { asOptions, type Key, type MemberDeclaration, type PrivateAccess } from './declarations.js';
import type { MemberOptions } from './options.js';

/** The cases of a oneof by their names, as in `{ card: [1, 'string'], cash: [2, 'int32'] }`. */
export type OneofCases = Readonly<
  Record<string, readonly [number: number, type: TypeExpression, options?: MemberOptions]>
>;

/**
 * The union that a oneof with these cases holds.
 * @example method?: OneofValue<typeof METHOD>
 */
export type OneofValue<Cases extends OneofCases> = {
  [Case in keyof Cases]: { case: `${Case & (string | number)}`; value: ValueOf<Cases[Case][1]> };
}[keyof Cases];

/** The options of `@ProtoOneof` and of `MetaType.addOneof`. */
export interface OneofOptions {
  /** What schemas call the oneof. The default is the name of the property. */
  name?: string | undefined;
}

/** Each case is a member of its own, so the wire sees a oneof like any other. */
export function caseDeclarations(
  union: Key,
  cases: OneofCases,
  options: OneofOptions = {},
  access?: PrivateAccess,
): MemberDeclaration[] {
  const subject = String(union);
  const { name = subject.replace(/^#/, ''), ...others } = asOptions(subject, options);
  for (const option in others) {
    invalidModel(subject, `there is no option ${describe(option)}. A oneof takes only name`);
  }
  const entries = isPlainObject(cases) ? Object.entries(cases) : [];
  if (entries.length === 0 || !entries.every(([, each]) => Array.isArray(each) && each[1])) {
    invalidModel(subject, "expected cases, as in { card: [1, 'string'], box: [2, () => Box] }");
  }
  return entries.map(([key, [number, type, own = {}]]) => {
    if (asOptions(subject, own).oneof || own.nullable) {
      invalidModel(subject, `the case ${key} cannot be nullable or in another oneof`);
    }
    return { number, key, type, options: { ...own, oneof: name }, access, union };
  });
}
