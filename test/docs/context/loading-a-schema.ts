import type { Client } from '@grpc/grpc-js';

export { readFileSync } from 'node:fs';
export declare const bytes: Uint8Array;
export declare const connection: Client;
export { createClient } from 'protocontract/grpc';
