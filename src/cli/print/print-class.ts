import { block, indent, spaced } from '../../schema/lines.js';
import { printComments } from './comments.js';
import type {
  ClassDescription,
  Constant,
  MemberDescription,
  PropertyDescription,
} from './description.js';
import { braced, call, fits, stacked } from './layout.js';
import { quote } from './literals.js';
import type { Scope } from './scope.js';
import {
  annotationOf,
  asConst,
  constantOf,
  expressionOf,
  optionsOf,
  type Holder,
} from './types.js';

const isMember = (property: PropertyDescription): property is MemberDescription =>
  'number' in property;

function holderOf({ type, property }: PropertyDescription, owner: ClassDescription): Holder {
  return { type, subject: `${owner.identifier}.${property}` };
}

/** The base of the class must have been printed. */
export function printClass(description: ClassDescription, scope: Scope): string[] {
  const { base, members, options, comments } = description;
  const start = scope.begin(
    `${options.isAbstract ? scope.typed(() => 'abstract ') : ''}class`,
    description,
  );
  const head = base ? `${start} extends ${scope.refer(base)}` : start;
  const properties = members.map((member) => [
    ...printComments(member.comments),
    ...printProperty(member, description, scope),
  ]);
  return [
    ...printComments(comments),
    ...(scope.hasDecorators ? printDecorators(description, scope) : []),
    ...block(head, spaced([printDefaults(description, scope), stacked(properties)])),
  ];
}

/** What stands in for the decorators. The subtypes must have been printed. */
export function printDefinition(description: ClassDescription, scope: Scope): string[] {
  const members = description.members.filter(isMember).map((member) => {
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
  return [...lines.slice(0, -1), `${lines.at(-1)};`];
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
  const property = `${member.isOverride ? scope.typed(() => 'override ') : ''}${member.property}${declarationOf(member, owner, scope)};`;
  if (!scope.hasDecorators || !isMember(member)) return [property];
  const args = [member.number, expressionOf(member.type, scope)];
  const options = memberOptions(member, owner, scope);
  const decorator = call(`@${scope.use('ProtoMember')}`, args, options, '', 1);
  const line = `${decorator.join(' ')} ${property}`;
  return fits(line, 1) ? [line] : [...decorator, property];
}

/** What follows the property's name, such as `?: string` or ` = 0`. */
function declarationOf(member: PropertyDescription, owner: ClassDescription, scope: Scope): string {
  const { type, initial, isOverride } = member;
  const holdsNull = isMember(member) && !!member.options.nullWrappedValue;
  const annotation = (): string =>
    type.kind === 'class' ? scope.annotate(type.target) : annotationOf(type, scope, holdsNull);
  const typed = (mark: string, tail = ''): string =>
    scope.typed(() => `${mark} ${annotation()}${tail}`);
  // TypeScript refuses a field that hides its base's and has no initializer.
  if (initial === undefined) return typed('?:', isOverride ? ' = undefined' : '');
  if (initial === null) return `${typed(':', ' | null')} = null`;
  const value = initialOf(member, owner, scope, annotation);
  // It reads as undefined when it is absent, but a base may require it.
  if (member.isOptional || (isMember(member) && member.options.optional && !isOverride))
    return `${typed('?:')} = ${value}`;
  const isInferred = /^(number|bigint|boolean|string)$/.test(annotation());
  return `${isInferred || type.kind === 'map' || type.kind === 'set' ? '' : typed(':')} = ${value}`;
}

function initialOf(
  member: PropertyDescription,
  owner: ClassDescription,
  scope: Scope,
  annotation: () => string,
): string {
  const { type, initial } = member;
  switch (type.kind) {
    case 'class':
      return `new ${scope.refer(type.target)}()`;
    case 'list':
      return '[]';
    case 'map':
      return `new ${scope.typed(annotation) || 'Map'}()`;
    case 'set':
      return `new ${scope.typed(annotation) || scope.global('Set')}()`;
    default:
      return constantOf(initial as Constant, holderOf(member, owner), scope);
  }
}

function printDefaults(owner: ClassDescription, scope: Scope): string[] {
  const entries = owner.members
    .filter(isMember)
    .filter(({ fallback }) => fallback !== undefined)
    .map((each) => `${each.property}: ${constantOf(each.fallback!, holderOf(each, owner), scope)}`);
  if (entries.length === 0) return [];
  return [
    '/** What the schema says that these properties stand for while they are undefined. */',
    ...braced(`static ${scope.typed(() => 'readonly ')}defaults = `, entries, asConst(scope), 1),
  ];
}
