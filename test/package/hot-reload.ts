// Edits the contracts of the app in templates.ts while a development server shows it.
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { whileRunning } from './servers';
import { compile, compileArguments, edit, expectedReport, expectText, visit } from './templates';
import type { App } from './templates';

const renumber = ({ folder, sources }: App, file: string, number: number) =>
  edit(join(folder, sources, file), /(?<=ProtoMember\(|\.add\()\d/, `${number}`);

async function expectReport(page, selectors: string[], ...tags: string[]): Promise<void> {
  for (const selector of selectors) await expectText(page, selector, expectedReport(...tags));
}

/** A page misses the edits that come before it has subscribed to them, and does not say when it has. */
async function untilEditsArrive(page, path: string): Promise<void> {
  for (let tries = 0; !(await page.evaluate('window.isHot')); tries++) {
    expect(tries).toBeLessThan(30);
    appendFileSync(path, 'Object.assign(globalThis, { isHot: true });\n');
    await page.waitForTimeout(2000);
  }
}

/** With the run-time model, each edit shows with no error, and the page stays. */
export async function checkHotReload(app: App, url: string, selectors: string[]): Promise<void> {
  const report = join(app.folder, app.sources, 'report.ts');
  const original = readFileSync(report);
  edit(report, 'roundTrip(model)', 'roundTrip(Serializer)');
  await visit(url, async (page) => {
    await expectReport(page, selectors);
    await untilEditsArrive(page, report);
    await page.evaluate('window.hasStayed = true');
    renumber(app, 'dog.ts', 2);
    await expectReport(page, selectors, '10', '0a');
    renumber(app, 'pet.ts', 3);
    await expectReport(page, selectors, '10', '1a');
    renumber(app, 'dog.ts', 4);
    await expectReport(page, selectors, '20', '1a');
    expect(await page.evaluate('window.hasStayed')).toBe(true);
  });
  for (const file of ['dog.ts', 'pet.ts']) renumber(app, file, 1);
  await compile(app);
  writeFileSync(report, original);
}

/** The server may reload a contract before the command has written the module again. */
const PASSING_ERRORS = /the precompiled model is out of date|status of 500/;

/** With a precompiled model and `compile --watch`, each edit shows in the end. */
export function checkWatch(
  app: App,
  url: string,
  selectors: string[],
  { reloadsPage = false } = {},
) {
  const editBoth = async (page) => {
    const expectInTheEnd = async (...tags: string[]) => {
      const shown = page.locator(selectors[0], { hasText: expectedReport(...tags) });
      for (let tries = reloadsPage ? 5 : 0; tries > 0; tries--) {
        await shown.waitFor({ timeout: 10_000 }).catch(() => page.goto(url).catch(() => {}));
      }
      await expectReport(page, selectors, ...tags);
      await page.waitForLoadState('networkidle');
    };
    await expectInTheEnd();
    renumber(app, 'dog.ts', 2);
    await expectInTheEnd('10', '0a');
    renumber(app, 'pet.ts', 3);
    await expectInTheEnd('10', '1a');
  };
  const watch = ['protocontract', ...compileArguments(app.sources), '--watch'];
  return whileRunning(app.folder, watch, /up to date/, () => visit(url, editBoth, PASSING_ERRORS));
}
