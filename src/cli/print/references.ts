import type {
  Declaration,
  MethodDescription,
  ModuleDescription,
  Reference,
  TypeDescription,
} from '../../schema/translate/description.js';

export interface Use {
  readonly target: Reference;
  /** Whether it is read while the module that uses it loads. */
  readonly isEager: boolean;
}

/** Tells references apart, since equal ones need not be the same object. */
export function keyOf({ module, identifier }: Reference): string {
  return `${identifier} ${module}`;
}

/** What the declarations of a module refer to, in it or in others. */
export function referencesOf({ declarations }: ModuleDescription): Use[] {
  return declarations.flatMap(usesOf);
}

/** The types that the definition of a method names. */
export function typesOf({ request, response }: MethodDescription): TypeDescription[] {
  return response === 'byteStream' ? [request] : [request, response];
}

function usesOf(declaration: Declaration): Use[] {
  switch (declaration.kind) {
    case 'enum':
      return [];
    case 'class': {
      const { base, includes, members } = declaration;
      return [
        ...(base ? [{ target: base, isEager: true }] : []),
        ...includes.map(({ target }) => ({ target, isEager: false })),
        ...members.flatMap(({ type }) => usesIn(type)),
      ];
    }
    case 'extension':
      return [{ target: declaration.extended, isEager: false }, ...usesIn(declaration.type)];
    case 'service':
      return declaration.methods
        .flatMap(typesOf)
        .flatMap(usesIn)
        .map(({ target }) => ({ target, isEager: true }));
  }
}

function usesIn(type: TypeDescription): Use[] {
  switch (type.kind) {
    case 'class':
    case 'enum':
      return [{ target: type.target, isEager: type.kind === 'enum' }];
    case 'list':
    case 'set':
      return usesIn(type.item);
    case 'map':
      return [type.key, type.value].flatMap(usesIn);
    case 'tuple':
      return type.items.flatMap(usesIn);
    default:
      return [];
  }
}
