export enum Status {
  Open,
}
export declare class Owner {
  lines: { product: string }[];
  byProduct: Map<string, unknown>;
}
