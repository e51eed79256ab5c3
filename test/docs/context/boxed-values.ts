export declare class Cart {}
