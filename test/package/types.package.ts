// The fixtures mark each line that must not compile with @ts-expect-error, so a clean run is a pass.
import { join } from 'node:path';
import { copyFixture, newFolder, tsc, TSC_VERSIONS, writeJson } from './scratch';

const COMMON = [
  'expressions.ts',
  'members.ts',
  'model.ts',
  'values.ts',
  'everyday.ts',
  'exported.ts',
  'entry-points.ts',
  'parts.ts',
  'maybe-undefined.ts',
];
const STRICTEST = { exactOptionalPropertyTypes: true, noUncheckedIndexedAccess: true };

const SET_UPS = [
  {
    title: 'standard decorators, ES modules, no Node types',
    project: 'bare',
    files: [...COMMON, 'standard-only.ts', 'browser-only.ts'],
    options: {
      module: 'esnext',
      moduleResolution: 'bundler',
      verbatimModuleSyntax: true,
      ...STRICTEST,
    },
  },
  {
    title: 'legacy decorators, CommonJS, neither Node nor DOM types',
    project: 'bare',
    files: COMMON,
    options: { experimentalDecorators: true, lib: ['es2022'] },
  },
  {
    title: 'Node types and gRPC',
    project: 'server',
    files: ['node-only.ts', 'class-services.ts'],
    options: { types: ['node'], lib: ['es2022'] },
  },
  {
    title: 'without strict',
    project: 'bare',
    files: ['expressions.ts', 'values.ts'],
    options: { strict: false, experimentalDecorators: true, lib: ['es2022'] },
  },
] as const;

describe.each(TSC_VERSIONS)('the types, on tsc %s', (version) => {
  test.each(SET_UPS)('$title', async ({ project, files, options }) => {
    const folder = newFolder(project);
    copyFixture('types', folder);
    const compilerOptions = {
      target: 'es2022',
      module: 'nodenext',
      types: [],
      strict: true,
      skipLibCheck: false,
      // Users who publish declarations must be able to name every type that they are handed.
      declaration: true,
      emitDeclarationOnly: true,
      outDir: 'out',
      ...options,
    };
    writeJson(join(folder, 'tsconfig.json'), { compilerOptions, files });
    expect(await tsc(version, folder)).toBe('');
  });
});
