import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromHex } from '../support/bytes';
import { runExample } from '../support/run-example';

test.each([
  ['tour', ['<Buffer 08 b9 60 12 04 46 72 65 64>', "Employee { id: 1, name: 'Ada'", 'Two frames']],
  ['annotations', ['9007199254740993n', "'19.90'", '2024-02-29T00:00:00.000Z', "'tea' => 2"]],
  ['registration', ['<Buffer 52 05 0d 00 00 c0 3f 08 07>', 'Circle { id: 7, radius: 1.5 }']],
  ['inheritance', ['Rex barks', 'Polly says "hello"']],
  ['boxed-values', ["[ 8, 0.5, 'a', null, true, 8n ]", "key: 'first'"]],
  [
    'length-prefixes',
    ['Base128 <Buffer 02 08 14 02 08 15> [ 20, 21 ]', '<Buffer 00 00 00 02 08 14'],
  ],
])('the %s example', (name, expectedParts) => {
  const output = runExample(`${name}.ts`);
  for (const part of expectedParts) expect(output).toContain(part);
});

test('the event log example resumes, past a torn write and what a newer writer added', () => {
  expect(runExample('event-log.ts').trim().split('\n')).toEqual([
    '0: a paid 100',
    '25: lost 20 bytes',
    '45: a has a newer kind of event',
    '68: skipped, UNEXPECTED_SUBTYPE',
    '88: c paid 50',
  ]);
});

test('the Northwind example totals a file, and fails when the bytes differ', () => {
  const folder = mkdtempSync(join(tmpdir(), 'northwind-'));
  const [grouped, prefixed] = [join(folder, 'grouped.bin'), join(folder, 'prefixed.bin')];
  // Order 7 with freight 1.5 and one line of quantity 3, in both framings.
  writeFileSync(grouped, fromHex('0b 08 07 43 08 0f 18 02 44 7b 20 06 7c 0c'));
  writeFileSync(prefixed, fromHex('0a 0c 08 07 42 04 08 0f 18 02 7a 02 20 06'));
  try {
    expect(runExample('northwind.ts', grouped, prefixed)).toContain(
      'total quantity 3, total freight 1.5000',
    );
    expect(() => runExample('northwind.ts', grouped, grouped)).toThrow('Command failed');
  } finally {
    rmSync(folder, { recursive: true });
  }
});
