import type { Socket } from 'node:net';

export { createReadStream } from 'node:fs';

export declare class Login {
  user: string;
}
export declare class Move {
  x: number;
}
export declare const login: Login;
export declare const socket: Socket;
export declare const path: string;
export declare const checkpoint: number;
export declare function apply(move: Move, end: number): Promise<void>;
export declare function greet(user: string): void;
