import type { Key } from '../contracts/declarations.js';
import { nameOf } from '../errors/describe.js';
import type { Refuse } from '../types/codec.js';
import type { Class, NamedTypes } from '../types/expressions.js';
import { hasClassSyntax } from '../types/source-text.js';
import { typeMeantBy } from '../types/type-hints.js';

/** By name, since a test runner's realm may have its own `Date` or `String`. */
const BUILT_IN_TYPES = new Map<string, keyof NamedTypes>([
  ['String', 'string'],
  ['Boolean', 'bool'],
  ['Number', 'double'],
  ['BigInt', 'int64'],
  ['Date', 'datetime'],
  ['Buffer', 'bytes'],
  ['Uint8Array', 'bytes'],
]);

/** The type that stands for a built-in class. */
export function builtInTypeOf(type: { name: string }): keyof NamedTypes | undefined {
  const builtIn = BUILT_IN_TYPES.get(type.name);
  return builtIn && !hasClassSyntax(type) ? builtIn : undefined;
}

/** The type that the compiler recorded for a property, or the reason why it is of no use. */
export function inferType(
  owner: Class,
  key: Key,
  number: number,
  isContract: (type: Class) => boolean,
  refuse: Refuse,
): Class | keyof NamedTypes {
  const recorded = Reflect.getMetadata('design:type', owner.prototype, key) as Class | undefined;
  const type = recorded && (isContract(recorded) ? recorded : builtInTypeOf(recorded));
  if (type) return type;
  const found = recorded
    ? `the compiler recorded ${nameOf(recorded)}, which is no contract`
    : 'the compiler recorded none (see emitDecoratorMetadata)';
  const example =
    (/^(Array|Set|Map)$/.test(nameOf(recorded)) && typeMeantBy(nameOf(recorded))) || "'int32'";
  return refuse(
    `its type cannot be inferred: ${found}. Give one, as in @ProtoMember(${number}, ${example}) or @ProtoMember(${number}, () => Address)`,
  );
}
