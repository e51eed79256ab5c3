// Services and extensions, each of which is one constant.
import { indent } from '../../schema/lines.js';
import { wireNameOf } from '../../service/service.js';
import { printComments } from './comments.js';
import type {
  ExtensionDescription,
  MethodDescription,
  ServiceDescription,
} from '../../schema/translate/description.js';
import { between, call, droppable, objectOf } from './layout.js';
import { quote } from './literals.js';
import { typesOf } from './references.js';
import type { Scope } from './scope.js';
import {
  annotationOf,
  asConst,
  constantOf,
  constantTypeOf,
  expressionOf,
  expressionTypeOf,
  isLiteral,
  optionsOf,
} from './types.js';

export function printService(service: ServiceDescription, scope: Scope): string[] {
  const isAmbient = scope.language === 'd.ts';
  const methods = objectOf(
    service.methods.map((method) => [
      ...printComments(method.comments),
      ...(isAmbient ? declareMethod : printMethod)(method, scope),
    ]),
  );
  const start = [...printComments(service.comments), scope.begin('const', service)].join('\n');
  if (isAmbient) {
    const type = scope.use('Service', 'protocontract/service', 'type ');
    return between(`${start}: ${type}<`, methods, '>;');
  }
  const define = scope.use('defineService', 'protocontract/service');
  const value = between(`${define}(${quote(service.name)}, `, methods, ')');
  return between(`${start} = `, scope.hasDecorators ? value : droppable(value), ';');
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
  return [`${method.key}: ${type}<${[request, response, ...streams].join(', ')}>,`];
}

export function printExtension(extension: ExtensionDescription, scope: Scope): string[] {
  const { identifier, extended, number, type, fallback } = extension;
  const holder = { type, subject: identifier };
  const start = [...printComments(extension.comments), scope.begin('const', extension)].join('\n');
  // A parameter must not hide what the function refers to, and no schema has these names.
  const message = `$message${scope.typed(() => `: ${scope.refer(extended)}`)}`;
  const value = scope.typed(
    () => `: ${annotationOf(type, scope)}${type.kind === 'list' ? '' : ' | undefined'}`,
  );
  if (scope.language === 'd.ts') {
    const members = [`get(${message})${value},`, `set(${message}, $value${value}): void,`];
    if (fallback !== undefined)
      members.push(`readonly default: ${constantTypeOf(fallback, holder, scope)},`);
    return between(`${start}: `, objectOf(members.map((line) => [line])), ';');
  }
  const options = [
    `extendee: ${scope.refer(extended)}`,
    ...optionsOf(extension.options, scope, holder),
  ];
  const args = ['$message', number, expressionOf(type, scope, true)];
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
  const constant = fallback === undefined ? undefined : constantOf(fallback, holder, scope);
  if (constant) entries.push([`default: ${constant},`]);
  const object = between('', objectOf(entries), asConst(scope));
  const isKept = constant && !isLiteral(constant) && !scope.hasDecorators;
  return between(`${start} = `, isKept ? droppable(object) : object, ';');
}
