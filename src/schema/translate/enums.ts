import type { EnumDescription, TypeDescription } from './description.js';
import { commentsOf } from './comments.js';
import type { Options } from './options.js';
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
export function describeEnum(type: Enum, options: Options): EnumDescription[] {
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
        comments: commentsOf(value),
      };
    }),
    comments: commentsOf(type),
  };
  const names = options.enum_prefix === 'strip' && shortNamesOf(type);
  if (!names) return [whole];
  const short = whole.values.map(({ value, comments }, index) => ({
    identifier: names[index],
    value,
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

export function enumTypeOf(type: Enum, options: Options): TypeDescription {
  const [target, table] = describeEnum(type, options);
  return { kind: 'enum', target, table };
}
