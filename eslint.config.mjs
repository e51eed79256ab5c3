import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// A layer may import only from the layers after it.
const layers = [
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
const entryPoints = ['cli', 'schema', 'grpc', 'grpc-web', 'service', 'json', 'text', 'precompiled'];

const importsPointDown = layers.map((layer, index) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          { regex: `^(\\.\\./)+(${[...entryPoints, ...layers.slice(0, index)].join('|')})/` },
          { regex: '^node:', message: 'The core also runs in browsers.' },
        ],
      },
    ],
  },
}));

export default defineConfig(
  globalIgnores(['dist', '.cache', 'coverage', '**/bin', '**/obj', 'test/released/1dbb692']),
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
