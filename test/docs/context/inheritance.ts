export declare class Audited {
  author: string;
}
export declare const circle: { radius: number };
export declare const drawing: { shapes: object[] };
