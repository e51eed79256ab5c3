import { join } from 'node:path';
import { newFolder, node, scratch, tool, writeJson } from './scratch';

const { projects, ...settings } = jest.requireActual('../../jest.config.js');

test('the behaviour tests pass with the decorators of 2018, as Next.js emits them', async () => {
  const folder = newFolder();
  const transformer = join(__dirname, 'fixtures/descriptors/transformer.cjs');
  writeJson(join(folder, 'jest.json'), {
    ...projects[0],
    rootDir: scratch('repository'),
    cacheDirectory: join(folder, 'cache'),
    testTimeout: settings.testTimeout,
    modulePaths: [tool('.')],
    testMatch: ['<rootDir>/test/behaviour/**/*.test.ts'],
    transform: { '\\.ts$': [transformer, { swc: tool('@swc/core') }] },
  });
  const jestCommand = ['node_modules/jest/bin/jest.js', '-i', '--json'];
  const output = await node(scratch('repository'), ...jestCommand, '-c', join(folder, 'jest.json'));
  expect(JSON.parse(output).numPassedTests).toBeGreaterThan(1000);
});
