// A oneof as one property, which holds `{ case, value }`.
import { indent } from '../../schema/lines.js';
import type { MemberDescription } from '../../schema/translate/description.js';
import { printComments } from './comments.js';
import { between, braced, objectOf } from './layout.js';
import { literalOf, quote } from './literals.js';
import type { Scope } from './scope.js';
import { annotationOf, expressionOf, optionsOf } from './types.js';

/** The members that share a `union`. */
type Cases = readonly MemberDescription[];

/** The property, after its decorator if the syntax has those. */
export function printUnion(cases: Cases, scope: Scope): string[] {
  const { property, comments } = cases[0].union!;
  const decorator = scope.hasDecorators
    ? printCall(`@${scope.use('ProtoOneof')}(`, cases, scope)
    : [];
  const head = [...printComments(comments), ...decorator];
  if (scope.language === 'js') return [...head, `${property};`];
  const kinds = cases.flatMap((each) => [
    ...printComments(each.comments),
    `| { case: ${quote(each.property)}; value: ${annotationOf(each.type, scope)} }`,
  ]);
  return [...head, `${property}?:`, ...indent([...kinds, '| undefined;'])];
}

/** What stands in for the decorator, in a chain of calls after `defineContract`. */
export function printAddOneof(cases: Cases, scope: Scope): string[] {
  return printCall(`.addOneof(${quote(cases[0].union!.property)}, `, cases, scope);
}

function printCall(head: string, cases: Cases, scope: Scope): string[] {
  const entries = cases.map((each) => {
    const start = `${each.property}: [${each.number}, ${expressionOf(each.type, scope)}`;
    const options = optionsOf(each.options, scope);
    return options.length > 0 ? braced(`${start}, `, options, '],', 2) : [`${start}],`];
  });
  const { name } = cases[0].union!;
  return between(head, objectOf(entries), name ? `, ${literalOf({ name })})` : ')');
}
