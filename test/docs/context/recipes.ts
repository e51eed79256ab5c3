import type { Worker } from 'node:worker_threads';
import type { WebSocket } from 'ws';

export declare class Cart {
  items: string[];
}
export declare class Owner extends Cart {}
export declare const cart: Cart;
export declare const socket: WebSocket;
export declare const worker: Worker;
export declare function show(cart: Cart): void;
