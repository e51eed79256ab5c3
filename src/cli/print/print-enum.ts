import { VALUE_OPTIONS } from '../../schema/get-option.js';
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
    printExtras(description, scope.refer(description), scope),
  ]);
}

function asObject(description: EnumDescription, scope: Scope): string[] {
  const { values, isTable, isFlags } = description;
  const name = scope.refer(description);
  const integer = hasBigints(description) ? 'bigint' : 'number';
  const isMirrored = scope.style.mirrorsEnums && !hasBigints(description) && !isTable;
  const names = new Map(
    isMirrored ? values.map(({ identifier, value }) => [value, identifier]) : [],
  );
  const entries = (modifier: string, sourceOf: (value: number | bigint) => string): string[] =>
    objectOf([
      ...values.map(({ identifier, value, comments }) => [
        ...printComments(comments),
        `${modifier}${identifier}: ${sourceOf(value)},`,
      ]),
      ...[...names].map(([value, text]) => [`${modifier}${quote(`${value}`)}: ${quote(text)},`]),
    ]);
  const object = () => entries('', (value) => enumValueOf(value, description, scope));
  const hasCalls = hasBigints(description) && scope.style.bigintLiterals === false;
  const type = (): string[] =>
    values.length === 0
      ? [`{ readonly [name: string]: ${integer} }`]
      : entries('readonly ', (value) =>
          hasCalls && scope.language === 'ts' ? integer : enumValueOf(value, description, scope),
        );
  const hasExtras = values.some(({ jsonName, meta }) => jsonName !== undefined || meta);
  const value = (): string[] => {
    if (hasExtras) return withExtras(description, object(), scope);
    return hasCalls ? droppable(object()) : object();
  };
  const start = scope.begin('const', description);
  // An object of literals says its own type.
  const isInferred = scope.language === 'ts' && values.length > 0 && !hasCalls && !hasExtras;
  const constant = isInferred
    ? between(`${start} = `, object(), ' as const;')
    : scope.declare(start, type, value);
  if (scope.language === 'js' || isTable) return constant;
  const union = `(typeof ${name})[keyof typeof ${name}]${isMirrored ? ' & number' : ''}`;
  const isOpen = isFlags || values.length === 0;
  return [...constant, `${scope.begin('type', description)} = ${isOpen ? integer : union};`];
}

/** The object as one expression, which a bundler can drop together with its extras. */
function withExtras(description: EnumDescription, object: string[], scope: Scope): string[] {
  const body = [
    ...between('const $values = ', object, `${asConst(scope)};`),
    ...printExtras(description, '$values', scope),
    'return $values;',
  ];
  return between('', block('/* @__PURE__ */ (() =>', body), ')()');
}

/** The statements that add JSON names and custom options to an enum. */
function printExtras(description: EnumDescription, object: string, scope: Scope): string[] {
  return [...printJsonNames(description, object, scope), ...printValueOptions(description, object)];
}

/** The property is not enumerable, so that it is not taken for a value of the enum. */
function printValueOptions({ values }: EnumDescription, object: string): string[] {
  const entries = values.flatMap(({ identifier, meta }) =>
    meta ? [[`${identifier}: ${quote(meta.protoOptions)},`]] : [],
  );
  if (entries.length === 0) return [];
  const head = `Object.defineProperty(${object}, ${quote(VALUE_OPTIONS)}, `;
  return between(head, objectOf([between('value: ', objectOf(entries), ',')]), ');');
}

function printJsonNames({ values }: EnumDescription, object: string, scope: Scope): string[] {
  const entries = values.flatMap(({ identifier, jsonName }) =>
    jsonName === undefined ? [] : [[`${identifier}: ${quote(jsonName)},`]],
  );
  if (entries.length === 0) return [];
  const define = scope.use('defineJsonNames', 'protocontract/json');
  return between(`${define}(${object}, `, objectOf(entries), ');');
}
