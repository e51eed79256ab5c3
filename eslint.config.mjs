import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// A folder of src/ may import only from the folders after it. The core starts at `values`.
const layers = [
  'cli',
  'grpc',
  'grpc-web',
  'text',
  'json',
  'schema',
  'service',
  'precompiled',
  'values',
  'model',
  'framing',
  'compile',
  'plan',
  'contracts',
  'types',
  'wire',
  'errors',
];
const onlyOnNode = ['cli', 'grpc'];

const importsPointDown = layers.slice(1).map((layer, index) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${layers.slice(0, index + 1).join('|')})/`,
            message: 'Imports point down the tables in docs/architecture.md.',
          },
          ...(onlyOnNode.includes(layer)
            ? []
            : [{ regex: '^node:', message: 'This folder also runs in browsers.' }]),
        ],
      },
    ],
  },
}));

export default defineConfig(
  globalIgnores(['dist', '.cache', 'coverage', '**/bin', '**/obj', 'test/released/*/']),
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.js', '**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**'],
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/consistent-type-imports': 'error',
      eqeqeq: ['error', 'always', { null: 'ignore' }],
    },
  },
  importsPointDown,
);
