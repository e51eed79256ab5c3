export type { DeclaredExtension } from '../values/extensions/listed.js';
export { fromText } from './from-text.js';
export type { FromTextOptions, ToTextOptions } from './options.js';
export { toText } from './printer.js';
