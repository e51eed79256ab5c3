import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createApp, STANDARD } from './app';
import { runUnderStrictPolicy } from './browser';
import { ROUND_TRIP } from './expected';
import { buildWithVite } from './vite';

let script: string;

beforeAll(async () => {
  const folder = createApp(STANDARD);
  await buildWithVite(folder, STANDARD, 'page');
  script = readFileSync(join(folder, 'dist/page.mjs'), 'utf8');
});

test.each([
  ['composed', ROUND_TRIP, 0],
  ['auto', ROUND_TRIP, 1],
  ['generated', 'EVAL_REFUSED', 1],
])('Chromium under a strict policy, with compile: %s', async (compile, result, evals) => {
  const { body, violations } = await runUnderStrictPolicy(script, compile);
  expect(JSON.parse(body)).toEqual({ result, buffer: false });
  expect(violations).toEqual(Array(evals).fill('script-src'));
});
