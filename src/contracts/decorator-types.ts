import type { TypeExpression } from '../types/expressions.js';
import type { MustFit } from '../types/fit.js';

// Each type takes both dialects: first the legacy call, then the standard one. No type checker
// knows the call of 2018.

/** A decorator for a class. */
export type ContractDecorator = (type: { prototype: object }, context?: { kind: 'class' }) => void;

/** A decorator for a field or an accessor that must be able to hold the values of `Type`. */
export interface MemberDecorator<Type = TypeExpression> {
  <Owner extends object, Key extends string | symbol>(
    owner: Owner & (Key extends keyof Owner ? MustFit<Owner[Key], Type> : unknown),
    key: Key,
    descriptor?: PropertyDescriptor,
  ): void;
  <Property>(
    target: MustFit<NoInfer<Property>, Type>,
    context: {
      kind: 'field' | 'getter' | 'setter' | 'accessor';
      static: false;
      access: { get?(owner: never): Property; set?(owner: never, value: Property): void };
    },
  ): void;
}

/** A decorator for a method that takes no arguments. */
export interface CallbackDecorator {
  (owner: object, key: string | symbol, descriptor: { value?: (() => unknown) | undefined }): void;
  (method: () => unknown, context: { kind: 'method'; static: false }): void;
}

// The built-in of this name needs TypeScript 5.4.
type NoInfer<T> = [T][T extends unknown ? 0 : never];
