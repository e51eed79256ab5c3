import type { ExplainedField, Saving } from './explanation.js';
import { showValue } from './show-value.js';
import { sizeOf, type Totals } from './totals.js';

const MAX_MEMBERS = 15;

type Row = readonly (string | number)[];

/** The first `numeric` columns are set to the right. */
function align(rows: readonly Row[], numeric: number): string[] {
  const widths = rows[0].map((_, column) =>
    rows.reduce((width, row) => Math.max(width, String(row[column]).length), 0),
  );
  const pad = (cell: string | number, column: number): string =>
    String(cell)[column < numeric ? 'padStart' : 'padEnd'](widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

const share = (bytes: number, size: number): string => `${Math.round((bytes / size) * 100)}%`;

export function fieldTable(fields: readonly ExplainedField[], maxRows = Infinity): string[] {
  const rows: Row[] = [['Offset', 'Tag', 'Length', 'Payload', 'Field', 'Type', 'Value']];
  let hidden = 0;
  const add = (field: ExplainedField, indent: string): void => {
    if (rows.length > maxRows) {
      hidden++;
    } else {
      const { offset, tagBytes, lengthBytes, payloadBytes, number, type } = field;
      const label = indent + (field.isUnknown ? number : `${number} ${lastStep(field)}`);
      rows.push([offset, tagBytes, lengthBytes, payloadBytes, label, type, showValue(field)]);
    }
    for (const inner of field.fields) add(inner, `${indent}  `);
  };
  for (const field of fields) add(field, '');
  const lines = rows.length > 1 ? align(rows, 4) : [];
  if (hidden > 0) lines.push(`... and ${plural(hidden, 'more field')}`);
  return lines;
}

const lastStep = ({ name, path }: ExplainedField): string => name + (/\[\d+\]$/.exec(path) ?? '');

/** Only where some member repeats; otherwise the table of fields has said it all. */
export function memberTable({ members, fieldCount }: Totals, size: number): string[] {
  if (members.length === fieldCount) return [];
  const largest = [...members].sort((a, b) => b.bytes - a.bytes).slice(0, MAX_MEMBERS);
  const rows = largest.map(({ path, count, bytes }) => [bytes, share(bytes, size), count, path]);
  return align([['Bytes', 'Share', 'Count', 'Largest fields'], ...rows], 3);
}

export function totalsLine(totals: Totals, size: number, prefixBytes = 0): string {
  const parts = Object.entries({
    payload: totals.payloadBytes,
    tags: totals.tagBytes,
    lengths: totals.lengthBytes,
    'frame prefixes': prefixBytes,
    unread: size - prefixBytes - sizeOf(totals),
  })
    .filter(([, bytes]) => bytes > 0)
    .map(([what, bytes]) => `${what} ${bytes} (${share(bytes, size)})`);
  return plural(size, 'byte') + (parts.length > 0 ? `: ${parts.join(', ')}` : '');
}

export function savingTable(savings: readonly Saving[]): string[] {
  if (savings.length === 0) return [];
  const rows = savings.map(({ bytes, member, advice }) => [bytes, member, advice]);
  return align([['Saves', 'Member', 'Change'], ...rows], 1);
}
