export declare class User {
  email: string;
}
export declare const user: User;
