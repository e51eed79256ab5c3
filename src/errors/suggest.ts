import { describe } from './describe.js';

// A name may come from the input, and simplifying one takes many times its own memory.
const LONGEST_NAME = 1000;

const simplified = (name: string): string => name.toLowerCase().replace(/[_-]/g, '');

/** The candidate that differs only in case and separators, or by one slip of the finger. */
export function nearName(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  const given = simplified(name);
  let near: string | undefined;
  for (const candidate of candidates) {
    const known = simplified(candidate);
    if (known === given) return candidate;
    let at = 0;
    while (given[at] === known[at]) at++;
    const [a, b] = [given.slice(at), known.slice(at)];
    const slips = [b[0] + a, b[0] + a.slice(1), a.slice(1), a[1] + a[0] + a.slice(2)];
    if (known.length > 2 && slips.includes(b)) near ??= candidate;
  }
  return near;
}

/** What to say after a name that is none of a class's members. */
export function memberHint(name: string, members: readonly string[]): string {
  const near = nearName(name, members);
  return near
    ? `Did you mean ${describe(near)}?`
    : `Its members are ${members.join(', ') || 'none'}`;
}
