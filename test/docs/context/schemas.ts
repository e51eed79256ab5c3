export { writeFileSync } from 'node:fs';

export declare class Order {
  id: bigint;
}
