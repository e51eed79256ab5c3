import type { Empty, Method, Service } from 'protocontract/service';

export { status } from '@grpc/grpc-js';
export { createClient } from 'protocontract/grpc';
export { connection, Counter, server } from './grpc.js';

export declare class User {
  name: string;
}
export declare const Accounts: Service<{
  profile: Method<typeof Empty, typeof User, false, false>;
}>;
export declare function currentToken(): Promise<string>;
export declare function newToken(): Promise<string>;
export declare function userOf(token: string | null): Promise<User | undefined>;
export declare const error: unknown;
