import type { ByteTotals, ExplainedField } from './explanation.js';

export function sizeOf({ tagBytes, lengthBytes, payloadBytes }: ByteTotals): number {
  return tagBytes + lengthBytes + payloadBytes;
}

/** All the fields at one path, whatever their place in a list. */
interface MemberTotal {
  readonly path: string;
  count: number;
  bytes: number;
  readonly inner: Map<string, MemberTotal>;
}

/** Adds up the fields of any number of messages. */
export class Totals implements ByteTotals {
  tagBytes = 0;
  lengthBytes = 0;
  payloadBytes = 0;
  fieldCount = 0;
  readonly members: MemberTotal[] = [];
  private readonly root: MemberTotal = { path: '', count: 0, bytes: 0, inner: new Map() };

  add(fields: readonly ExplainedField[], outer = this.root): this {
    for (const field of fields) {
      const { name } = field;
      let member = outer.inner.get(name);
      if (!member) {
        const path = outer.path ? `${outer.path}.${name}` : name;
        outer.inner.set(name, (member = { path, count: 0, bytes: 0, inner: new Map() }));
        this.members.push(member);
      }
      member.count++;
      member.bytes += sizeOf(field);
      this.fieldCount++;
      this.tagBytes += field.tagBytes;
      this.lengthBytes += field.lengthBytes;
      this.payloadBytes += field.payloadBytes;
      for (const inner of field.fields) this.payloadBytes -= sizeOf(inner);
      this.add(field.fields, member);
    }
    return this;
  }
}
