const project = (displayName, compilerOptions, files) => ({
  displayName,
  testEnvironment: 'node',
  roots: ['<rootDir>/src', '<rootDir>/test'],
  moduleNameMapper: {
    '^protocontract$': '<rootDir>/src/index.ts',
    '^protocontract/([\\w-]+)$': '<rootDir>/src/$1/index.ts',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
  transform: {
    '\\.ts$': [
      'ts-jest',
      { diagnostics: { ignoreCodes: [151002] }, tsconfig: { rootDir: '.', ...compilerOptions } },
    ],
  },
  ...files,
});

const legacy = { experimentalDecorators: true, useDefineForClassFields: false };

module.exports = {
  // Jest cannot pass a failure that holds a bigint between processes, but it can between threads.
  workerThreads: true,
  // By default Jest leaves one core idle, which on a small machine is half of them.
  maxWorkers: '100%',
  testTimeout: 60_000,
  // A thread has exited only when its heap is freed, which takes longer than Jest's 500 ms. One that
  // a test keeps alive is still reported.
  workerGracefulExitTimeout: 10_000,
  projects: [
    project(
      'standard',
      {},
      {
        testMatch: ['<rootDir>/test/**/*.test.ts'],
        testPathIgnorePatterns: ['/test/inference/', '/test/package/'],
      },
    ),
    project('legacy', legacy, { testMatch: ['<rootDir>/test/behaviour/**/*.test.ts'] }),
    project(
      'metadata',
      { ...legacy, emitDecoratorMetadata: true },
      { testMatch: ['<rootDir>/test/inference/**/*.test.ts'] },
    ),
  ],
};
