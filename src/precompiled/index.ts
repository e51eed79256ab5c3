export { precompiledModel, type PrecompiledModel, type PrecompiledSerializer } from './model.js';
export { withFraming } from './with-framing.js';

/** @internal */
export * from './runtime.js';
