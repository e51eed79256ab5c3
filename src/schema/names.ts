// How protoc forms one name from another.
import type { MemberPlan } from '../plan/plan.js';

export function isIdentifier(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name);
}

/** The last part of a dotted name. */
export function simpleName(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1);
}

/** What protoc calls a field in JSON. */
export function camelCase(name: string): string {
  return name.replace(/_+(.?)/g, (_, letter: string) => letter.toUpperCase());
}

export function pascalCase(name: string): string {
  return camelCase(`_${name}`);
}

export const jsonNameOf = ({ options, name }: MemberPlan): string =>
  options.jsonName ?? camelCase(name);
