import type { RuntimeTypeModel } from 'protocontract';

export declare class Order {}
export declare class Person {
  id: number;
  name?: string;
}
export declare class Employee extends Person {}
export declare const model: RuntimeTypeModel;
