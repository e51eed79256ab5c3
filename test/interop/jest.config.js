const { projects, workerThreads } = require('../../jest.config.js');

const { moduleNameMapper, transform } = projects[0];

module.exports = {
  rootDir: '../..',
  roots: ['<rootDir>/src', '<rootDir>/test'],
  testMatch: ['<rootDir>/test/interop/**/*.interop.ts'],
  moduleNameMapper,
  transform,
  workerThreads,
  // Two files must not build one C# project at once.
  maxWorkers: 1,
  // The first build restores packages.
  testTimeout: 300_000,
};
