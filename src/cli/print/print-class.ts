import { block, indent, spaced } from '../../schema/lines.js';
import type { Holder } from '../../schema/translate/defaults.js';
import { cached } from '../../types/cache.js';
import { printComments } from './comments.js';
import type {
  ClassDescription,
  Constant,
  MemberDescription,
  PropertyDescription,
} from '../../schema/translate/description.js';
import { between, call, droppable, fits, objectOf, stacked } from './layout.js';
import { quote } from './literals.js';
import { printAddOneof, printUnion } from './print-union.js';
import type { Scope } from './scope.js';
import {
  annotationOf,
  asConst,
  constantOf,
  constantTypeOf,
  expressionOf,
  isLiteral,
  optionsOf,
} from './types.js';

const isMember = (property: PropertyDescription): property is MemberDescription =>
  'number' in property;

function holderOf({ type, property }: PropertyDescription, owner: ClassDescription): Holder {
  return { type, subject: `${owner.identifier}.${property}` };
}

/** The members in their order, but with all cases of a union in the place of the first. */
function propertiesOf({
  members,
}: ClassDescription): (PropertyDescription | MemberDescription[])[] {
  const unions = new Map<object, MemberDescription[]>();
  const properties = members.map((member) => {
    if (!isMember(member) || !member.union) return member;
    const cases = cached(unions, member.union, () => []);
    cases.push(member);
    return cases;
  });
  return [...new Set(properties)];
}

/** The base of the class must have been printed. */
export function printClass(description: ClassDescription, scope: Scope): string[] {
  const { base, options, comments } = description;
  const start = scope.begin(
    `${options.isAbstract ? scope.typed(() => 'abstract ') : ''}class`,
    description,
  );
  const head = base ? `${start} extends ${scope.refer(base)}` : start;
  const properties = propertiesOf(description).map((each) =>
    Array.isArray(each)
      ? printUnion(each, scope)
      : [...printComments(each.comments), ...printProperty(each, description, scope)],
  );
  return [
    ...printComments(comments),
    ...(scope.hasDecorators ? printDecorators(description, scope) : []),
    ...block(
      head,
      spaced([
        printDefaults(description, scope),
        stacked(properties),
        printLink(description, scope),
      ]),
    ),
  ];
}

/**
 * A bundler keeps a definition only while something refers to it, so its class does. This is a
 * method because compilers may turn a static field into a statement, which is never dropped.
 */
function printLink(description: ClassDescription, scope: Scope): string[] {
  if (scope.hasDecorators || scope.language === 'd.ts') return [];
  const head = `static ${description.base ? scope.typed(() => 'override ') : ''}$contract()`;
  const comment = '/** Keeps the contract in any bundle that has the class. Not for calling. */';
  return [
    comment,
    ...block(head + scope.typed(() => ': unknown'), [
      `return ${scope.refer(description)}$contract;`,
    ]),
  ];
}

/** What stands in for the decorators. The subtypes must have been printed. */
export function printDefinition(description: ClassDescription, scope: Scope): string[] {
  const members = propertiesOf(description).map((member) => {
    if (Array.isArray(member)) return printAddOneof(member, scope);
    if (!isMember(member)) return [];
    const args = [member.number, quote(member.property), expressionOf(member.type, scope)];
    return call('.add', args, memberOptions(member, description, scope), '', 1);
  });
  const includes = description.includes.map(({ number, target, options = {} }) =>
    call('.addSubType', [number, scope.refer(target)], optionsOf(options, scope), '', 1),
  );
  const options = contractOptions(description, scope);
  const lines = [
    ...call(scope.use('defineContract'), [scope.refer(description)], options),
    ...indent([...members, ...includes].flat()),
  ];
  const constant = (name: string, value: string[]): string[] =>
    between(`const ${scope.refer(description)}$${name} = `, droppable(value), ';');
  const defaults = defaultsOf(description, scope);
  return spaced([
    defaults.length > 0
      ? constant('defaults', between('', objectOf(defaults), asConst(scope)))
      : [],
    constant('contract', lines),
  ]);
}

function contractOptions(description: ClassDescription, scope: Scope): string[] {
  const { identifier, options } = description;
  const { name = scope.refer(description) === identifier ? undefined : identifier } = options;
  return optionsOf({ ...options, name }, scope);
}

function memberOptions(member: MemberDescription, owner: ClassDescription, scope: Scope): string[] {
  return optionsOf(member.options, scope, holderOf(member, owner));
}

function printDecorators(description: ClassDescription, scope: Scope): string[] {
  return [
    ...call(`@${scope.use('ProtoContract')}`, [], contractOptions(description, scope)),
    ...description.includes.flatMap(({ number, target, options = {} }) => {
      const args = [number, `() => ${scope.refer(target)}`];
      return call(`@${scope.use('ProtoInclude')}`, args, optionsOf(options, scope));
    }),
  ];
}

function printProperty(
  member: PropertyDescription,
  owner: ClassDescription,
  scope: Scope,
): string[] {
  const property = `${member.isOverride && scope.language === 'ts' ? 'override ' : ''}${member.property}${declarationOf(member, owner, scope)};`;
  if (!scope.hasDecorators || !isMember(member)) return [property];
  const args = [member.number, expressionOf(member.type, scope)];
  const options = memberOptions(member, owner, scope);
  const decorator = call(`@${scope.use('ProtoMember')}`, args, options, '', 1);
  const line = `${decorator.join(' ')} ${property}`;
  return fits(line, 1) ? [line] : [...decorator, property];
}

/** What follows the property's name, such as `: Date | null = null` or ` = 0`. */
function declarationOf(member: PropertyDescription, owner: ClassDescription, scope: Scope): string {
  const { type, initial, isOverride } = member;
  const holdsNull = isMember(member) && !!member.options.nullWrappedValue;
  const annotation = (): string =>
    type.kind === 'class' ? scope.annotate(type.target) : annotationOf(type, scope, holdsNull);
  const typed = (mark: string, tail = ''): string =>
    scope.typed(() => `${mark} ${annotation()}${tail}`);
  // Under `exactOptionalPropertyTypes`, a question mark alone does not let a user clear it.
  const optional = (): string => typed('?:', ' | undefined');
  // It reads as undefined when it is absent, but a base may require it.
  const isOptional =
    member.isOptional || (isMember(member) && member.options.optional && !isOverride);
  if (scope.language === 'd.ts') {
    if (initial === null) return typed(':', ' | null');
    return initial === undefined || isOptional ? optional() : typed(':');
  }
  // TypeScript refuses a field that hides its base's and has no initializer.
  if (initial === undefined)
    return optional() + scope.typed(() => (isOverride ? ' = undefined' : ''));
  if (initial === null) return `${typed(':', ' | null')} = null`;
  const value = initialOf(member, owner, scope);
  if (isOptional) return `${optional()} = ${value}`;
  // `isolatedDeclarations` infers a type from nothing but a literal.
  const isInferred = type.kind === 'named' && isLiteral(value);
  return `${isInferred ? '' : typed(':')} = ${value}`;
}

function initialOf(member: PropertyDescription, owner: ClassDescription, scope: Scope): string {
  const { type, initial } = member;
  switch (type.kind) {
    case 'class':
      return `new ${scope.refer(type.target)}()`;
    case 'list':
      return '[]';
    case 'map':
      return 'new Map()';
    case 'set':
      return `new ${scope.global('Set')}()`;
    default:
      return constantOf(initial as Constant, holderOf(member, owner), scope);
  }
}

const fallbacksOf = ({ members }: ClassDescription): MemberDescription[] =>
  members.filter(isMember).filter(({ fallback }) => fallback !== undefined);

function defaultsOf(owner: ClassDescription, scope: Scope): string[][] {
  return fallbacksOf(owner).map((each) => [
    `${each.property}: ${constantOf(each.fallback!, holderOf(each, owner), scope)},`,
  ]);
}

function printDefaults(owner: ClassDescription, scope: Scope): string[] {
  if (fallbacksOf(owner).length === 0) return [];
  const comment =
    '/** What the schema says that these properties stand for while they are undefined. */';
  const type = (): string[] =>
    objectOf(
      fallbacksOf(owner).map((each) => [
        `readonly ${each.property}: ${constantTypeOf(each.fallback!, holderOf(each, owner), scope)};`,
      ]),
    );
  if (scope.hasDecorators || scope.language === 'd.ts') {
    const value = () => objectOf(defaultsOf(owner, scope));
    return [comment, ...scope.declare('static readonly defaults', type, value)];
  }
  // As in printLink, a field could keep the class in every bundle.
  const head = `static get defaults()${scope.typed(() => `: ${type().join('\n')}`)}`;
  const getter = block(head, [`return ${scope.refer(owner)}$defaults;`]);
  return [comment, ...getter.flatMap((line) => line.split('\n'))];
}
