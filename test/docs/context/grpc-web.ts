import type { PrecompiledModel } from 'protocontract/precompiled';

export { Counter } from './grpc.js';
export declare const model: PrecompiledModel;
