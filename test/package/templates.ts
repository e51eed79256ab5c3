// What the tests of the templates share: the app that is put in each, and how it is checked.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { withPage } from './browser';
import { currentNode } from './hosts';
import { copyFixture, node, run, writeJson } from './scratch';

const FIXTURES = join(__dirname, 'fixtures/templates');

Object.assign(process.env, {
  PATH: [dirname(currentNode()), 'node_modules/.bin', process.env.PATH].join(delimiter),
  NODE_OPTIONS: `--require ${JSON.stringify(join(FIXTURES, 'offline.cjs'))}`,
  NO_COLOR: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  NG_CLI_ANALYTICS: 'false',
  NUXT_TELEMETRY_DISABLED: '1',
  EXPO_NO_TELEMETRY: '1',
  EXPO_OFFLINE: '1',
});
// Jest sets it, and the frameworks would take it for their mode.
delete process.env.NODE_ENV;

/**
 * What fixtures/templates/shared/report.ts gives, by protobuf.dev's encoding guide.
 * The arguments are the tags of the subtype's member and of the base's.
 */
export function expectedReport(tricks = '08', name = '0a'): string {
  const once = `5202${tricks}03${name}03526578 true 08818080808080801010011a020807 9007199254740993`;
  return `${once}, ${once}`;
}

export function edit(path: string, from: string | RegExp, to: string): void {
  const text = readFileSync(path, 'utf8');
  expect(text).toMatch(from);
  writeFileSync(path, text.replace(from, to));
}

/** Runs buf with the installed plugin, and no option. */
export async function generate(folder: string, input: string, out: string): Promise<void> {
  const plugins = [{ local: 'node_modules/.bin/protoc-gen-protocontract', out }];
  writeJson(join(folder, 'buf.gen.yaml'), { version: 'v2', plugins });
  await node(folder, require.resolve('@bufbuild/buf/bin/buf'), 'generate', input);
}

export interface App {
  folder: string;
  /** The folder of the project's sources. */
  sources: string;
  /** What the project's own imports end in. */
  ending: '' | '.js' | '.ts';
}

export const compileArguments = (sources: string) => [
  'compile',
  `${sources}/contracts.ts`,
  '--out',
  `${sources}/model.ts`,
];

export const compile = ({ folder, sources }: Omit<App, 'ending'>) =>
  run(folder, 'protocontract', ...compileArguments(sources));

/** Adds a hand-written hierarchy, generated classes, and a precompiled module for both. */
export async function addContracts(app: App, style: 'decorated' | 'undecorated'): Promise<void> {
  const { folder, sources, ending } = app;
  for (const part of ['shared', style]) {
    for (const name of readdirSync(join(FIXTURES, part))) {
      const text = readFileSync(join(FIXTURES, part, name), 'utf8');
      writeFileSync(join(folder, sources, name), text.replaceAll(".js'", `${ending}'`));
    }
  }
  copyFixture('templates/proto', join(folder, 'proto'));
  await generate(folder, 'proto', `${sources}/gen`);
  await compile(app);
}

/** Waits until an element has this text. */
export async function expectText(page, selector: string, text: string): Promise<void> {
  const element = page.locator(selector);
  await element
    .filter({ hasText: text })
    .waitFor({ timeout: 45_000 })
    .catch(() => {});
  expect({ [selector]: await element.allTextContents() }).toEqual({ [selector]: [text] });
}

/** Opens a page. An error in its console fails the test, unless it is one that is `allowed`. */
export function visit(url: string, use: (page) => Promise<void>, allowed?: RegExp): Promise<void> {
  return withPage(async (page) => {
    const errors: string[] = [];
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await page.route(
      ({ hostname }: URL) => hostname !== '127.0.0.1',
      (route) => route.abort(),
    );
    await page.goto(url);
    // An error in the console explains most other failures, so it is reported in their place.
    await use(page).finally(() =>
      expect(errors.filter((error) => !allowed?.test(error))).toEqual([]),
    );
  }, allowed);
}
