import type { ProtoType, TypeExpression } from '../types/expressions.js';
import type { MustFit } from '../types/fit.js';

// Each type takes both dialects: first the legacy call, then the standard one. No type checker
// knows the call of 2018.

/** A decorator for a class. */
export type ContractDecorator = (type: { prototype: object }, context?: { kind: 'class' }) => void;

/** What a standard decorator is told of a field or an accessor. */
interface FieldContext<Property> {
  kind: 'field' | 'getter' | 'setter' | 'accessor';
  static: false;
  access: { get?(owner: never): Property; set?(owner: never, value: Property): void };
}

/** A decorator for a field or an accessor that must be able to hold the values of `Type`. */
export interface MemberDecorator<Type = TypeExpression> {
  <Owner extends object, Key extends string | symbol>(
    owner: Owner & (Key extends keyof Owner ? MustFit<Owner[Key], Type> : unknown),
    key: Key,
    descriptor?: PropertyDescriptor,
  ): void;
  <Property>(target: MustFit<NoInfer<Property>, Type>, context: FieldContext<Property>): void;
}

/** `unknown` where a property can hold every case of the union; otherwise a type that nothing has. */
export type MustHold<Property, Union extends { case: string }> = MustFit<
  Property,
  ProtoType<Union>
> &
  (NonNullable<Property> extends { case: string }
    ? [Union['case']] extends [NonNullable<Property>['case']]
      ? unknown
      : { 'the property lacks a case': Union['case'] }
    : unknown);

/** A decorator for a field or an accessor that must be able to hold the cases of `Union`. */
export interface OneofDecorator<Union extends { case: string }> {
  <Owner extends object, Key extends string | symbol>(
    owner: Owner & (Key extends keyof Owner ? MustHold<Owner[Key], Union> : unknown),
    key: Key,
    descriptor?: PropertyDescriptor,
  ): void;
  <Property>(target: MustHold<NoInfer<Property>, Union>, context: FieldContext<Property>): void;
}

/** A decorator for a method that takes no arguments. */
export interface CallbackDecorator {
  (owner: object, key: string | symbol, descriptor: { value?: (() => unknown) | undefined }): void;
  (method: () => unknown, context: { kind: 'method'; static: false }): void;
}

// The built-in of this name needs TypeScript 5.4.
type NoInfer<T> = [T][T extends unknown ? 0 : never];
