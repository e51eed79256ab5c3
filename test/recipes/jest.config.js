const { transform } = require('../../jest.config.js').projects[0];

module.exports = {
  rootDir: '../..',
  roots: ['<rootDir>/test/recipes'],
  testMatch: ['<rootDir>/test/recipes/*.recipes.ts'],
  transform,
  testTimeout: 600_000,
  verbose: true,
};
