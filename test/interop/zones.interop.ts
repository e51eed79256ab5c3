import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { examples } from './examples';
import { startReference } from './reference';
import { loadVectors } from './vectors';

const expected = loadVectors('examples').map(({ name, input, bytes }) => ({ name, input, bytes }));

// Odd offsets on both sides of UTC; a decimal comma and a dotless i; other digits and calendar.
describe.each([
  ['Pacific/Chatham', 'tr-TR'],
  ['America/St_Johns', 'fa-IR'],
])('in %s with %s', (timeZone, locale) => {
  const env = { TZ: timeZone, LC_ALL: `${locale.replace('-', '_')}.UTF-8` };

  test('we write and read the golden vectors', () => {
    const report = execFileSync(
      process.execPath,
      ['--import', 'tsx', join(__dirname, 'zone-report.ts')],
      { env: { ...process.env, ...env }, encoding: 'utf8', maxBuffer: 2 ** 26 },
    );
    expect(JSON.parse(report)).toEqual({ locale, timeZone, results: expected });
  });

  test('protobuf-net writes the golden vectors', async () => {
    const reference = startReference('3.4.40', env);
    try {
      const written = [];
      for (const { name, twin, value } of examples) {
        written.push([name, (await reference.write(twin, value)).bytes]);
      }
      expect(written).toEqual(expected.map(({ name, bytes }) => [name, bytes]));
    } finally {
      await reference.stop();
    }
  });
});
