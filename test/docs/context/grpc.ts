import type { Client, Server } from '@grpc/grpc-js';
import type { ServiceClient } from 'protocontract/grpc';
import type { Method, Service } from 'protocontract/service';

export declare class Count {
  value: number;
}
export declare class Item {
  name: string;
}
type Halve = Method<typeof Count, typeof Count, false, false>;

export declare const Counter: Service<{ halve: Halve }>;
export declare const counter: ServiceClient<
  Service<{ track: Method<typeof Count, typeof Count, true, true> }>
>;
export declare const upstream: ServiceClient<typeof Counter>;
export declare const server: Server;
export declare const connection: Client;
