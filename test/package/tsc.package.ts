import { checkApp, createApp, DIALECTS, STANDARD } from './app';
import { ROUND_TRIP } from './expected';
import { node, tsc, TSC_VERSIONS } from './scratch';

describe.each(TSC_VERSIONS)('tsc %s', (version) => {
  test.each(DIALECTS)('%s', async (_, dialect) => {
    const folder = createApp(dialect);
    await tsc(version, folder);
    await checkApp(folder, dialect, (entry) => [`esm/${entry}.js`]);
    await checkApp(folder, dialect, (entry) => [`cjs/${entry}.js`]);
  });
});

test('node --disallow-code-generation-from-strings', async () => {
  const folder = createApp(STANDARD);
  await tsc(7, folder);
  for (const entry of ['esm/order-first.js', 'cjs/order-first.js']) {
    const output = await node(folder, '--disallow-code-generation-from-strings', entry);
    expect(JSON.parse(output)).toEqual({
      auto: ROUND_TRIP,
      generated: 'EVAL_REFUSED',
      composed: ROUND_TRIP,
    });
  }
});
