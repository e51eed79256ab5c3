// A described type as source: its type expression, its TypeScript type, and its constants.
import { DataFormat } from '../../types/options.js';
import type { Constant, EnumDescription, TypeDescription } from './description.js';
import { literalOf, quote } from './literals.js';
import type { Scope } from './scope.js';
import { StyleError } from './style.js';

const ANNOTATIONS: Readonly<Record<string, string | undefined>> = {
  bool: 'boolean',
  bytes: 'Uint8Array',
  datetime: 'Date',
  string: 'string',
  guid: 'string',
  decimal: 'string',
  dateonly: 'string',
  timeonly: 'string',
};

const INT64_VARIANTS = { bigint: undefined, number: 'asNumber', string: 'asString' };

const isInt64 = (type: TypeDescription): boolean =>
  type.kind === 'named' && type.name.endsWith('64');

export const hasBigints = ({ underlying }: EnumDescription): boolean =>
  !!underlying?.endsWith('64');

/** `isLate` says that every class has been declared by the time that the expression runs. */
export function expressionOf(type: TypeDescription, scope: Scope, isLate = false): string {
  const inner = (part: TypeDescription): string => expressionOf(part, scope, isLate);
  switch (type.kind) {
    case 'named': {
      const variant = isInt64(type) && INT64_VARIANTS[scope.style.int64];
      return variant ? `${scope.use(variant)}(${quote(type.name)})` : quote(type.name);
    }
    case 'class':
      return `${isLate ? '' : '() => '}${scope.refer(type.target)}`;
    case 'enum': {
      const { name, underlying = 'int32' } = type.target;
      const width = underlying === 'int32' ? '' : `, ${quote(underlying)}`;
      return `${scope.use('enumOf')}(${scope.refer(type.target)}, ${quote(name)}${width})`;
    }
    case 'list':
      return `[${inner(type.item)}]`;
    case 'set':
      return `${scope.use('setOf')}(${inner(type.item)})`;
    case 'map':
      return `${scope.use('mapOf')}(${inner(type.key)}, ${inner(type.value)})`;
    case 'tuple':
      return `${scope.use('tupleOf')}([${type.items.map(inner).join(', ')}])`;
    case 'jsonValue':
    case 'jsonObject':
      return scope.use(type.kind, 'protocontract/json');
    case 'empty':
      return scope.use('Empty', 'protocontract/service');
  }
}

/** `holdsNull` is about the items of a list or a set, and the values of a map. */
export function annotationOf(type: TypeDescription, scope: Scope, holdsNull = false): string {
  const inner = (part: TypeDescription): string => annotationOf(part, scope);
  const orNull = holdsNull ? ' | null' : '';
  switch (type.kind) {
    case 'named':
      return isInt64(type) ? scope.style.int64 : (ANNOTATIONS[type.name] ?? 'number');
    case 'class':
    case 'enum':
      return scope.refer(type.target);
    case 'list':
      return holdsNull ? `(${inner(type.item)}${orNull})[]` : `${inner(type.item)}[]`;
    case 'set':
      return `${scope.global('Set')}<${inner(type.item)}${orNull}>`;
    case 'map':
      return `Map<${inner(type.key)}, ${inner(type.value)}${orNull}>`;
    case 'tuple':
      return `[${type.items.map(inner).join(', ')}]`;
    case 'jsonValue':
      return scope.use('JsonValue', 'protocontract/json', 'type ');
    case 'jsonObject':
      return scope.use('JsonObject', 'protocontract/json', 'type ');
    case 'empty':
      return expressionOf(type, scope);
  }
}

/** What holds a constant, which is a member or an extension. */
export interface Holder {
  readonly type: TypeDescription;
  /** What an error calls it. */
  readonly subject: string;
}

export function constantOf(value: Constant, { type, subject }: Holder, scope: Scope): string {
  if (type.kind === 'enum') {
    const name = scope.refer(type.target);
    const declared = type.target.values.find((each) => `${each.value}` === `${value}`);
    if (declared) return `${name}.${declared.identifier}`;
    return `${enumValueOf(value as number | bigint, type.target)}${scope.typed(() => ` as ${name}`)}`;
  }
  if (!isInt64(type) || scope.style.int64 === 'bigint') return literalOf(value);
  if (scope.style.int64 === 'string') return quote(`${value}`);
  if (Number.isSafeInteger(Number(value))) return `${value}`;
  throw new StyleError(
    `The default of ${subject} is ${value}, which a number cannot hold exactly. Set int64 to bigint or string`,
  );
}

export function enumValueOf(value: number | bigint, description: EnumDescription): string {
  return `${value}${hasBigints(description) ? 'n' : ''}`;
}

/** The entries of an options object. One with a `defaultValue` needs its `holder`. */
export function optionsOf(options: object, scope: Scope, holder?: Holder): string[] {
  const sourceOf = (name: string, value: unknown): string => {
    if (name === 'defaultValue') return constantOf(value as Constant, holder!, scope);
    if (!name.endsWith('Format')) return literalOf(value);
    const [format] = Object.entries(DataFormat).find(([, number]) => number === value)!;
    return `${scope.use('DataFormat')}.${format}`;
  };
  return Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}: ${sourceOf(name, value)}`);
}

/** The end of a statement that declares an object of constants. */
export function asConst(scope: Scope): string {
  return `${scope.typed(() => ' as const')};`;
}
