export declare class Shape {
  id: number;
}
export declare class Circle extends Shape {
  radius: number;
}
export declare class Drawing {
  shapes: Shape[];
}
export declare class Catalog {
  shelves: { books: { title: string }[] }[];
}
export declare const bytes: Uint8Array;
export declare const source: AsyncIterable<Uint8Array>;
