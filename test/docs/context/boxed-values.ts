export declare class Owner {
  value: unknown;
}
