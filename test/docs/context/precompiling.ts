import type { PrecompiledModel } from 'protocontract/precompiled';

export declare const model: PrecompiledModel;
