// What to write instead, for the types that people try first.
import { isPlainObject } from '../errors/describe.js';
import { isTypeName } from './named-types.js';

const INSTEAD: Record<string, string> = {
  date: "'datetime'",
  timestamp: "'datetime'",
  duration: "'timespan'",
  uuid: "'guid'",
  boolean: "'bool'",
  int: "'int32'",
  long: "'int64'",
  bigint: "'int64'",
  number: "'double' or 'int32'",
  buffer: "'bytes'",
  'byte[]': "'bytes'",
  array: "['string']",
  set: "setOf('string')",
  map: "mapOf('string', 'int32')",
};

/** The type expression that someone who wrote this name has in mind, or one like it. */
export function typeMeantBy(name: string): string | undefined {
  const lower = name.toLowerCase();
  if (Object.hasOwn(INSTEAD, lower)) return INSTEAD[lower];
  const item = name.endsWith('[]') && name.slice(0, -2);
  if (item) return `[${typeMeantBy(item)?.split(' or ')[0] ?? item}]`;
  return isTypeName(lower) || lower === 'object' ? `'${lower}'` : undefined;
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
