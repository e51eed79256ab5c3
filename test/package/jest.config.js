const { transform } = require('../../jest.config.js').projects[0];

module.exports = {
  rootDir: '../..',
  roots: ['<rootDir>/test/package'],
  testMatch: ['<rootDir>/test/package/*.package.ts'],
  globalSetup: '<rootDir>/test/package/install.ts',
  globalTeardown: '<rootDir>/test/package/clean-up.ts',
  transform,
  // The work is in child processes, one for each worker at a time.
  maxWorkers: '100%',
  testTimeout: 600_000,
  verbose: true,
};
