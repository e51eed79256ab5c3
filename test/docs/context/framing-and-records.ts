import type { Socket } from 'node:net';

export { appendFileSync, createReadStream } from 'node:fs';
export { pipeline } from 'node:stream/promises';

export declare class Login {
  user: string;
}
export declare class Move {
  x: number;
}
export declare const login: Login;
export declare const socket: Socket;
export declare const path: string;
export declare const move: Move;
export declare const outgoing: Move[];
export declare function greet(user: string): void;
export declare function onDamage(range: { offset: number; length: number }): void;
