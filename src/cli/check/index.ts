export { compareLocks } from './compare.js';
export { isUnsafe, lineOf, type Change } from './comparing.js';
export { lockOf } from './describe.js';
