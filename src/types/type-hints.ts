// What to write instead, for the types that people try first.
import { isPlainObject } from '../errors/describe.js';
import { nearName } from '../errors/suggest.js';

const NAMES =
  `double float int32 uint32 sint32 fixed32 sfixed32 int64 uint64 sint64 fixed64 sfixed64
  bool string bytes datetime timespan guid decimal dateonly timeonly object`.split(/\s+/);

const INSTEAD = new Map(
  Object.entries({
    "'datetime'": 'date timestamp',
    "'timespan'": 'duration',
    "'guid'": 'uuid',
    "'bool'": 'boolean',
    "'int32'": 'int integer short',
    "'uint32'": 'uint byte',
    "'int64'": 'long bigint',
    "'uint64'": 'ulong',
    "'double' or 'int32'": 'number',
    "'bytes'": 'buffer uint8array byte[]',
    "['string']": 'array list',
    "setOf('string')": 'set',
    "mapOf('string', 'int32')": 'map dictionary',
    'enumOf(Color)': 'enum',
  }).flatMap(([type, tries]) => tries.split(' ').map((name) => [name, type])),
);

/** The type expression that someone who wrote this name has in mind, or one like it. */
export function typeMeantBy(name: string): string | undefined {
  const meant = INSTEAD.get(name.toLowerCase());
  if (meant) return meant;
  const item = name.endsWith('[]') && name.slice(0, -2);
  if (item) return `[${typeMeantBy(item)?.split(' or ')[0] ?? item}]`;
  const near = nearName(name, NAMES);
  return near && `'${near}'`;
}

export function fixForTypeName(name: string): string {
  const meant = typeMeantBy(name);
  return meant ? `Write ${meant}` : "Use one such as 'int32', 'double', 'bool' or 'string'";
}

/** Undefined unless the value looks like an enum. */
export function fixForEnum(value: unknown): string | undefined {
  const values = isPlainObject(value) ? Object.values(value) : [];
  if (!values.length || values.some((each) => !/^(string|number|bigint)$/.test(typeof each)))
    return;
  return values.every((each) => typeof each === 'string')
    ? 'For a string enum, give each value a number, as in asName({ open: 0, paid: 1 })'
    : 'For an enum, write enumOf(Color)';
}
