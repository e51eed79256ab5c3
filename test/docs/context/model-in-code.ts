import type { RuntimeTypeModel } from 'protocontract';

export declare class Order {}
export declare const bytes: Uint8Array;
export declare const model: RuntimeTypeModel;
