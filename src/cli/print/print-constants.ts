// Services and extensions, each of which is one constant.
import { indent } from '../../schema/lines.js';
import type { Holder } from '../../schema/translate/defaults.js';
import { wireNameOf } from '../../service/service.js';
import { printComments } from './comments.js';
import type {
  ExtensionDescription,
  MethodDescription,
  ServiceDescription,
} from '../../schema/translate/description.js';
import { between, braced, call, droppable, objectOf } from './layout.js';
import { literalOf, quote } from './literals.js';
import { typesOf } from './references.js';
import type { Scope } from './scope.js';
import {
  annotationOf,
  constantOf,
  constantTypeOf,
  expressionOf,
  expressionTypeOf,
  isLiteral,
  optionsOf,
} from './types.js';

export function printService(service: ServiceDescription, scope: Scope): string[] {
  // An editor shows the comments of the type, so the value has them only where there is no type.
  const methods = (print: typeof printMethod, hasComments: boolean): string[] =>
    objectOf(
      service.methods.map((method) => [
        ...(hasComments ? printComments(method.comments) : []),
        ...print(method, scope),
      ]),
    );
  const type = (): string[] => {
    const name = scope.use('Service', 'protocontract/service', 'type ');
    return between(`${name}<`, methods(declareMethod, true), '>');
  };
  const value = (): string[] => {
    const head = `${scope.use('defineService', 'protocontract/service')}(${quote(service.name)}, `;
    const tail = service.meta ? `, ${literalOf({ meta: service.meta })})` : ')';
    const defined = between(head, methods(printMethod, scope.language === 'js'), tail);
    return scope.hasDecorators ? defined : droppable(defined);
  };
  return [
    ...printComments(service.comments),
    ...scope.declare(scope.begin('const', service), type, value),
  ];
}

function kindOf({ response, requestStream, responseStream }: MethodDescription): string {
  if (response === 'byteStream') return response;
  if (requestStream) return responseStream ? 'duplexStreaming' : 'clientStreaming';
  return responseStream ? 'serverStreaming' : 'unary';
}

function printMethod(method: MethodDescription, scope: Scope): string[] {
  const { key, name, meta } = method;
  const args = typesOf(method).map((type) => expressionOf(type, scope, true));
  const options = optionsOf({ name: name === wireNameOf(key, {}) ? undefined : name, meta }, scope);
  return call(
    `${key}: ${scope.use(kindOf(method), 'protocontract/service')}`,
    args,
    options,
    ',',
    1,
  );
}

function declareMethod(method: MethodDescription, scope: Scope): string[] {
  const [request, response = "'bytes'"] = typesOf(method).map((type) =>
    expressionTypeOf(type, scope),
  );
  const streams =
    method.response === 'byteStream'
      ? [false, true]
      : [method.requestStream, method.responseStream];
  const type = scope.use('Method', 'protocontract/service', 'type ');
  return [`${method.key}: ${type}<${[request, response, ...streams].join(', ')}>;`];
}

export function printExtension(extension: ExtensionDescription, scope: Scope): string[] {
  const { identifier, extended, type, fallback } = extension;
  const holder = { type, subject: identifier };
  const accessorTypes = (): string[] => {
    const message = `message: ${scope.refer(extended)}`;
    const value = `${annotationOf(type, scope)}${type.kind === 'list' ? '' : ' | undefined'}`;
    const members = [
      'name: string',
      'number: number',
      'declaration: () => object',
      `get: (${message}) => ${value}`,
      `set: (${message}, value: ${value}) => void`,
    ];
    if (fallback !== undefined) members.push(`default: ${constantTypeOf(fallback, holder, scope)}`);
    return objectOf(members.map((member) => [`readonly ${member};`]));
  };
  const accessors = () => printAccessors(extension, holder, scope);
  return [
    ...printComments(extension.comments),
    ...scope.declare(scope.begin('const', extension), accessorTypes, accessors),
  ];
}

function printAccessors(extension: ExtensionDescription, holder: Holder, scope: Scope): string[] {
  const { name, extended, number, type, fallback } = extension;
  const options = [
    `extendee: ${scope.refer(extended)}`,
    ...optionsOf(extension.options, scope, holder),
  ];
  const expression = expressionOf(type, scope, true);
  // A parameter must not hide what the function refers to, and no schema has these names.
  const args = ['$message', number, expression];
  const entries = [
    [`name: ${quote(name)},`],
    [`number: ${number},`],
    // It is a function, so that a bundler can drop an extension that nothing uses.
    braced('declaration: () => (', [`type: ${expression}`, ...options], '),', 1),
    ['get: ($message) =>', ...indent(call(scope.use('getExtension'), args, options, ',', 2))],
    [
      'set: ($message, $value) =>',
      ...indent(call(scope.use('setExtension'), [...args, '$value'], options, ',', 2)),
    ],
  ];
  const constant = fallback === undefined ? undefined : constantOf(fallback, holder, scope);
  if (constant) entries.push([`default: ${constant},`]);
  const isKept = constant && !isLiteral(constant) && !scope.hasDecorators;
  return isKept ? droppable(objectOf(entries)) : objectOf(entries);
}
