// The declarations other than classes: enums, services and extensions.
import { block, indent } from '../../schema/lines.js';
import { wireNameOf } from '../../service/service.js';
import { printComments } from './comments.js';
import type {
  EnumDescription,
  ExtensionDescription,
  MethodDescription,
  ServiceDescription,
} from './description.js';
import { call, stacked } from './layout.js';
import { quote } from './literals.js';
import { typesOf } from './references.js';
import type { Scope } from './scope.js';
import {
  annotationOf,
  asConst,
  constantOf,
  enumValueOf,
  expressionOf,
  hasBigints,
  optionsOf,
} from './types.js';

/** A statement that ends in an object literal. */
function withObject(head: string, entries: readonly string[][], tail: string): string[] {
  if (entries.length === 0) return [`${head}{}${tail}`];
  return [`${head}{`, ...indent(stacked(entries)), `}${tail}`];
}

export function printEnum(description: EnumDescription, scope: Scope): string[] {
  const declaration = declareEnum(description, scope);
  const jsonNames = description.values.flatMap(({ identifier, jsonName }) =>
    jsonName === undefined ? [] : [[`${identifier}: ${quote(jsonName)},`]],
  );
  if (jsonNames.length === 0) return declaration;
  const head = `${scope.use('defineJsonNames', 'protocontract/json')}(${scope.refer(description)}, `;
  return [...declaration, '', ...withObject(head, jsonNames, ');')];
}

function declareEnum(description: EnumDescription, scope: Scope): string[] {
  // No number fits an `enum` with no members.
  const isEmpty = description.values.length === 0;
  const isObject = !scope.hasDecorators || hasBigints(description) || isEmpty;
  const entries = description.values.map(({ identifier, value, comments }) => [
    ...printComments(comments),
    `${identifier}${isObject ? ':' : ' ='} ${enumValueOf(value, description)},`,
  ]);
  const comments = printComments(description.comments);
  if (!isObject) return [...comments, ...block(scope.begin('enum', description), stacked(entries))];
  const name = scope.refer(description);
  const integer = hasBigints(description) ? 'bigint' : 'number';
  const type = description.isFlags || isEmpty ? integer : `(typeof ${name})[keyof typeof ${name}]`;
  const tail = isEmpty
    ? `${scope.typed(() => ` as { readonly [name: string]: ${integer} }`)};`
    : asConst(scope);
  return [
    ...comments,
    ...withObject(`${scope.begin('const', description)} = `, entries, tail),
    ...(scope.style.omitsTypes ? [] : [`${scope.begin('type', description)} = ${type};`]),
  ];
}

export function printService(service: ServiceDescription, scope: Scope): string[] {
  const define = scope.use('defineService', 'protocontract/service');
  const head = `${scope.begin('const', service)} = ${define}(${quote(service.name)}, `;
  const methods = service.methods.map((method) => printMethod(method, scope));
  return [...printComments(service.comments), ...withObject(head, methods, ');')];
}

function kindOf({ response, requestStream, responseStream }: MethodDescription): string {
  if (response === 'byteStream') return response;
  if (requestStream) return responseStream ? 'duplexStreaming' : 'clientStreaming';
  return responseStream ? 'serverStreaming' : 'unary';
}

function printMethod(method: MethodDescription, scope: Scope): string[] {
  const { key, name } = method;
  const args = typesOf(method).map((type) => expressionOf(type, scope, true));
  const options = name === wireNameOf(key, {}) ? [] : [`name: ${quote(name)}`];
  const callee = `${key}: ${scope.use(kindOf(method), 'protocontract/service')}`;
  return [...printComments(method.comments), ...call(callee, args, options, ',', 1)];
}

export function printExtension(extension: ExtensionDescription, scope: Scope): string[] {
  const { identifier, extended, number, type, fallback } = extension;
  const holder = { type, subject: identifier };
  const options = [
    `extendee: ${scope.refer(extended)}`,
    ...optionsOf(extension.options, scope, holder),
  ];
  // A parameter must not hide what the function refers to, and no schema has these names.
  const args = ['$message', number, expressionOf(type, scope, true)];
  const message = `$message${scope.typed(() => `: ${scope.refer(extended)}`)}`;
  const value = scope.typed(
    () => `: ${annotationOf(type, scope)}${type.kind === 'list' ? '' : ' | undefined'}`,
  );
  const entries = [
    [
      `get: (${message})${value} =>`,
      ...indent(call(scope.use('getExtension'), args, options, ',', 2)),
    ],
    [
      `set: (${message}, $value${value}) =>`,
      ...indent(call(scope.use('setExtension'), [...args, '$value'], options, ',', 2)),
    ],
  ];
  if (fallback !== undefined) entries.push([`default: ${constantOf(fallback, holder, scope)},`]);
  return [
    ...printComments(extension.comments),
    ...withObject(`${scope.begin('const', extension)} = `, entries, asConst(scope)),
  ];
}
