import type { Socket } from 'node:net';

export declare class Login {
  user: string;
}
export declare class Move {
  x: number;
}
export declare const login: Login;
export declare const socket: Socket;
export declare function greet(user: string): void;
