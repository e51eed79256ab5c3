import type { CustomOption } from 'protocontract/schema';
import type { Method, Service } from 'protocontract/service';

export declare class User {
  email: string;
}
export declare const Users: Service<{ find: Method<typeof User, typeof User, false, false> }>;
export declare const Plan: { readonly PAID: 1 };
export declare const table: CustomOption<string | undefined>;
export declare const label: CustomOption<string | undefined>;
export declare const personal: CustomOption<boolean | undefined>;
export declare const cost: CustomOption<number | undefined>;
