export declare const order: { address: { city: string } };
