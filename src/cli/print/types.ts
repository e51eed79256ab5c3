// A described type as source: its type expression, its TypeScript type, and its constants.
import { DataFormat } from '../../types/options.js';
import type {
  Constant,
  EnumDescription,
  TypeDescription,
} from '../../schema/translate/description.js';
import { TYPE_FACTS } from '../../schema/type-facts.js';
import { heldConstant, int64FormOf, type Holder } from '../../schema/translate/defaults.js';
import { literalOf, quote } from './literals.js';
import type { Scope } from './scope.js';

const INT64_VARIANTS = { bigint: undefined, number: 'asNumber', string: 'asString' };

export const hasBigints = ({ underlying }: EnumDescription): boolean =>
  !!underlying?.endsWith('64');

/** `isLate` says that every class has been declared by the time that the expression runs. */
export function expressionOf(type: TypeDescription, scope: Scope, isLate = false): string {
  const inner = (part: TypeDescription): string => expressionOf(part, scope, isLate);
  switch (type.kind) {
    case 'named': {
      const variant = INT64_VARIANTS[int64FormOf(type, scope.style.int64) ?? 'bigint'];
      return variant ? `${scope.use(variant)}(${quote(type.name)})` : quote(type.name);
    }
    case 'class':
      return `${isLate ? '' : '() => '}${scope.refer(type.target)}`;
    case 'enum': {
      const { name, underlying = 'int32' } = type.target;
      const width = underlying === 'int32' ? '' : `, ${quote(underlying)}`;
      return `${scope.use('enumOf')}(${scope.refer(type.table ?? type.target)}, ${quote(name)}${width})`;
    }
    case 'list':
      return `[${inner(type.item)}]`;
    case 'set':
      return `${scope.use('setOf')}(${inner(type.item)})`;
    case 'map':
      return `${scope.use('mapOf')}(${inner(type.key)}, ${inner(type.value)})`;
    case 'tuple': {
      const tuple = `${scope.use('tupleOf')}([${type.items.map(inner).join(', ')}])`;
      // A property says which items are optional. A method has only its expression to say so.
      const needsCast = isLate && type.optional?.includes(true);
      return needsCast ? tuple + scope.typed(() => ` as ${expressionTypeOf(type, scope)}`) : tuple;
    }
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
      return int64FormOf(type, scope.style.int64) ?? TYPE_FACTS[type.name].valueType;
    case 'class':
    case 'enum':
      return scope.refer(type.target);
    case 'list':
      return holdsNull ? `(${inner(type.item)}${orNull})[]` : `${inner(type.item)}[]`;
    case 'set':
      return `${scope.global('Set')}<${inner(type.item)}${orNull}>`;
    case 'map':
      return `Map<${inner(type.key)}, ${inner(type.value)}${orNull}>`;
    case 'tuple': {
      const orUndefined = (index: number): string => (type.optional?.[index] ? ' | undefined' : '');
      return `[${type.items.map((item, index) => inner(item) + orUndefined(index)).join(', ')}]`;
    }
    case 'jsonValue':
      return scope.use('JsonValue', 'protocontract/json', 'type ');
    case 'jsonObject':
      return scope.use('JsonObject', 'protocontract/json', 'type ');
    case 'empty':
      return expressionOf(type, scope);
  }
}

export function constantOf(value: Constant, holder: Holder, scope: Scope): string {
  const { type } = holder;
  if (type.kind === 'enum') {
    const name = scope.refer(type.target);
    const declared = type.target.values.find((each) => `${each.value}` === `${value}`);
    if (declared) return `${name}.${declared.identifier}`;
    return `${enumValueOf(value as number | bigint, type.target, scope)}${scope.typed(() => ` as ${name}`)}`;
  }
  const held = heldConstant(value, holder, scope.style.int64);
  return typeof held === 'bigint' ? bigintOf(held, scope) : literalOf(held);
}

export function enumValueOf(
  value: number | bigint,
  description: EnumDescription,
  scope: Scope,
): string {
  return hasBigints(description) ? bigintOf(BigInt(value), scope) : `${value}`;
}

function bigintOf(value: bigint, scope: Scope): string {
  if (scope.style.bigintLiterals !== false || scope.language === 'd.ts') return `${value}n`;
  scope.callsBigInt = true;
  return `BigInt(${Number.isSafeInteger(Number(value)) ? value : quote(`${value}`)})`;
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

export function asConst(scope: Scope): string {
  return scope.typed(() => ' as const');
}

/** Whether the source of a constant is a literal, which no bundler suspects of having effects. */
export const isLiteral = (source: string): boolean => /^(-?\d|'|true$|false$)/.test(source);

/** The type that `as const` gives a constant. */
export function constantTypeOf(value: Constant, holder: Holder, scope: Scope): string {
  const source = constantOf(value, holder, scope);
  const { type } = holder;
  if (type.kind !== 'enum') return isLiteral(source) ? source : annotationOf(type, scope);
  const isDeclared = type.target.values.some((each) => `${each.value}` === `${value}`);
  return isDeclared ? `typeof ${source}` : annotationOf(type, scope);
}

/** The type of a late `expressionOf`. */
export function expressionTypeOf(type: TypeDescription, scope: Scope): string {
  if (type.kind === 'list') return `readonly [${expressionTypeOf(type.item, scope)}]`;
  if (type.kind === 'class' || type.kind === 'empty') return `typeof ${annotationOf(type, scope)}`;
  const isName =
    type.kind === 'named' && !INT64_VARIANTS[int64FormOf(type, scope.style.int64) ?? 'bigint'];
  if (isName) return quote(type.name);
  return `${scope.use('ProtoType', 'protocontract', 'type ')}<${annotationOf(type, scope)}>`;
}
