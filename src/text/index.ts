export { fromText, type FromTextOptions } from './from-text.js';
export { toText, type ToTextOptions } from './to-text.js';
