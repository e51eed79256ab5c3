export declare class Customer {
  name: string;
}
