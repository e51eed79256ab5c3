export { isUnsafe, lineOf, type Change } from './changes.js';
export { compareLocks } from './compare.js';
export { lockOf } from './describe.js';
