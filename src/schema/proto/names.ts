import { describe } from '../../errors/describe.js';
import { ModelError } from '../../errors/errors.js';
import { isIdentifier } from '../names.js';

export function refuse(subject: string, reason: string): never {
  throw new ModelError('INVALID_MODEL', `Cannot write a schema for ${subject}: ${reason}`);
}

export function checkName(name: string, subject: string, fix: string): void {
  if (isIdentifier(name)) return;
  const rule = 'ASCII letters, digits and underscores, with no digit first';
  refuse(subject, `expected a name of ${rule}, got ${describe(name)}. ${fix}`);
}

/** The names of a file or a message, where types, fields, oneofs and enum values must all differ. */
export class Scope {
  private readonly owners = new Map<string, string>();

  has(name: string): boolean {
    return this.owners.has(name);
  }

  claim(name: string, subject: string, fix: string): void {
    checkName(name, subject, fix);
    const owner = this.owners.get(name);
    if (owner !== undefined) refuse(subject, `the name ${name} is taken by ${owner}. ${fix}`);
    this.owners.set(name, subject);
  }
}
