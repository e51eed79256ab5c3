import { cached } from '../../types/cache.js';
import type { EnumDescription, TypeDescription } from './description.js';
import { commentsOf } from './comments.js';
import { customOptionsOf } from './custom-options.js';
import type { Context } from './hierarchy.js';
import { referenceTo, type Enum } from './schema.js';

/** `SENT` for `SHIP_STATE_SENT`. Undefined unless every value is left a valid name of its own. */
function shortNamesOf({ descriptor: { name, values } }: Enum): string[] | undefined {
  const prefix = new RegExp(`^${[...name.replaceAll('_', '')].join('_?')}_+(?=[a-z])`, 'i');
  if (!values.every((value) => prefix.test(value.name))) return undefined;
  const names = values.map((value) => value.name.replace(prefix, ''));
  // TypeScript takes these two for numbers.
  const isValid = !names.includes('NaN') && !names.includes('Infinity');
  return isValid && new Set(names).size === names.length ? names : undefined;
}

/** The enum for programs and then, if its names are not the schema's, a table of those. */
export function describeEnum(type: Enum, { schema, options }: Context): EnumDescription[] {
  const reference = referenceTo(type);
  const whole: EnumDescription = {
    kind: 'enum',
    ...reference,
    name: type.fullName.slice(1),
    values: type.values.map((value) => {
      const { name, number, options } = value.descriptor;
      const jsonName = options?.json?.name ?? name;
      return {
        identifier: value.identifier,
        value: number,
        jsonName: jsonName === value.identifier ? undefined : jsonName,
        meta: customOptionsOf(value.descriptor, 'EnumValue', schema),
        comments: commentsOf(value),
      };
    }),
    comments: commentsOf(type),
  };
  const names = options.enum_prefix === 'strip' && shortNamesOf(type);
  if (!names) return [whole];
  const short = whole.values.map(({ value, meta, comments }, index) => ({
    identifier: names[index],
    value,
    meta,
    comments,
  }));
  const table: EnumDescription = {
    ...whole,
    identifier: `${reference.identifier}$schema`,
    alias: `${reference.alias}$schema`,
    isTable: true,
    values: whole.values.map((value) => ({ ...value, comments: undefined })),
    comments: { doc: `The schema's names for ${type.identifier}, which JSON and text use.` },
  };
  return [{ ...whole, values: short }, table];
}

/** Many fields may hold one long enum. */
const descriptions = /* @__PURE__ */ new WeakMap<Enum, EnumDescription[]>();

export function enumTypeOf(type: Enum, context: Context): TypeDescription {
  const [target, table] = cached(descriptions, type, () => describeEnum(type, context));
  return { kind: 'enum', target, table };
}
