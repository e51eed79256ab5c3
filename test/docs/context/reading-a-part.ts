export declare class Shape {
  id: number;
}
export declare class Circle extends Shape {
  radius: number;
}
export declare class Drawing {
  shapes: Shape[];
}
export declare const bytes: Uint8Array;
