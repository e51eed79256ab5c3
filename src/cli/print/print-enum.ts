import { block, spaced } from '../../schema/lines.js';
import { printComments } from './comments.js';
import type { EnumDescription } from '../../schema/translate/description.js';
import { between, droppable, objectOf, stacked } from './layout.js';
import { quote } from './literals.js';
import type { Scope } from './scope.js';
import { asConst, enumValueOf, hasBigints } from './types.js';

export function printEnum(description: EnumDescription, scope: Scope): string[] {
  const { syntax } = scope.style;
  // No number fits an `enum` with no members.
  const fitsKeyword =
    description.values.length > 0 && !hasBigints(description) && !description.isTable;
  const print =
    fitsKeyword && (syntax === 'decorators' || syntax === 'plain') ? withKeyword : asObject;
  return [...printComments(description.comments), ...print(description, scope)];
}

function withKeyword(description: EnumDescription, scope: Scope): string[] {
  const entries = description.values.map(({ identifier, value, comments }) => [
    ...printComments(comments),
    `${identifier} = ${value},`,
  ]);
  return spaced([
    block(scope.begin('enum', description), stacked(entries)),
    printJsonNames(description, scope.refer(description), scope),
  ]);
}

function asObject(description: EnumDescription, scope: Scope): string[] {
  const name = scope.refer(description);
  const isEmpty = description.values.length === 0;
  const integer = hasBigints(description) ? 'bigint' : 'number';
  const modifier = scope.language === 'd.ts' ? 'readonly ' : '';
  const entries = description.values.map(({ identifier, value, comments }) => [
    ...printComments(comments),
    `${modifier}${identifier}: ${enumValueOf(value, description, scope)},`,
  ]);
  const isMirrored = scope.style.mirrorsEnums && !hasBigints(description) && !description.isTable;
  if (isMirrored) {
    const names = new Map(description.values.map(({ identifier, value }) => [value, identifier]));
    for (const [value, name] of names) entries.push([`${quote(`${value}`)}: ${quote(name)},`]);
  }
  const values = `(typeof ${name})[keyof typeof ${name}]${isMirrored ? ' & number' : ''}`;
  const alias = `${scope.begin('type', description)} = ${description.isFlags || isEmpty ? integer : values};`;
  const aliases = scope.language === 'js' || description.isTable ? [] : [alias];
  const open = `{ readonly [name: string]: ${integer} }`;
  const start = scope.begin('const', description);
  if (scope.language === 'd.ts')
    return [...between(`${start}: `, isEmpty ? [open] : objectOf(entries), ';'), ...aliases];
  const cast = isEmpty ? scope.typed(() => ` as ${open}`) : asConst(scope);
  const object = between('', objectOf(entries), cast);
  return [...between(`${start} = `, withJsonNames(description, object, scope), ';'), ...aliases];
}

/** The object as one expression, which a bundler can drop together with its names. */
function withJsonNames(description: EnumDescription, object: string[], scope: Scope): string[] {
  const names = printJsonNames(description, '$values', scope);
  if (names.length === 0) {
    const hasCalls = hasBigints(description) && scope.style.bigintLiterals === false;
    return hasCalls ? droppable(object) : object;
  }
  const body = [...between('const $values = ', object, ';'), ...names, 'return $values;'];
  return between('', block('/* @__PURE__ */ (() =>', body), ')()');
}

function printJsonNames({ values }: EnumDescription, object: string, scope: Scope): string[] {
  const entries = values.flatMap(({ identifier, jsonName }) =>
    jsonName === undefined ? [] : [[`${identifier}: ${quote(jsonName)},`]],
  );
  if (entries.length === 0) return [];
  const define = scope.use('defineJsonNames', 'protocontract/json');
  return between(`${define}(${object}, `, objectOf(entries), ');');
}
