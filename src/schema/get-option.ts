import { decoratedAs } from '../contracts/registry.js';
import { describe } from '../errors/describe.js';
import { Serializer } from '../model/runtime-type-model.js';
import type { Class } from '../types/expressions.js';
import { wrongArgument } from '../values/contracts.js';
import type { DeclaredExtension } from '../values/extensions/listed.js';
import type { EnumValueInfo } from './contract-info.js';
import type { OptionsMeta } from './translate/description.js';

/** A custom option, as the plugin exports it and as `loadDescriptors` gives it. */
export interface CustomOption<Value = unknown> extends DeclaredExtension {
  /** Reads the option from a message such as `google.protobuf.FieldOptions`. */
  get(options: never): Value;
}

/** The property of an enum that has the options of its values. No name in a schema has a `$`. */
export const VALUE_OPTIONS = '$options';

type Element = { readonly meta?: unknown };
type Enum = Record<string, unknown> & { [VALUE_OPTIONS]?: Record<string, string> };

/** By the message that an option extends: what it is for, and a property that only that has. */
const TARGETS = /* @__PURE__ */ new Map([
  ['MessageOptions', ['a class or its contractOf', 'members']],
  ['FieldOptions', ['a member from contractOf', 'declaringType']],
  ['EnumValueOptions', ['a value from contractOf, or an enum and its value', 'enum']],
  ['ServiceOptions', ['a service', 'methods']],
  ['MethodOptions', ["one of a service's methods", 'requestStream']],
]);

/**
 * Reads a custom option of the schema that a class or a service came from. An option that is not
 * set is undefined, or an empty list.
 * @param element A class, a service or a method, or a contract, a member or an enum's value from `contractOf`.
 * @param option What the plugin exports for the option, or an extension of a loaded set.
 * @example getOption(Library.methods.getBook, http)?.get
 */
export function getOption<Value>(element: object, option: CustomOption<Value>): Value;
/**
 * Reads a custom option of one value of an enum, which is given by its number or its name.
 * @example getOption(Color, label, Color.RED)
 */
export function getOption<Value>(
  values: object,
  option: CustomOption<Value>,
  value: number | string,
): Value;
export function getOption(element: object, option: CustomOption, value?: number | string): unknown {
  if (typeof option?.declaration !== 'function') {
    refuse(`expected an option from the plugin or from loadDescriptors, got ${describe(option)}`);
  }
  const { extendee } = option.declaration() as { extendee: Class };
  const { name = '', package: packageName } = decoratedAs(extendee)?.options ?? {};
  if (packageName !== 'google.protobuf' || !TARGETS.has(name)) {
    const kept = 'messages, fields, enum values, services and methods';
    refuse(`${option.name} extends ${name}. Only the options of ${kept} are kept`);
  }
  const hex =
    name === 'EnumValueOptions' && value !== undefined
      ? optionsOfValue(element as Enum, value)
      : optionsOfElement(element, name, option);
  const bytes = Uint8Array.from(hex?.match(/../g) ?? [], (pair) => parseInt(pair, 16));
  return option.get(Serializer.deserialize(extendee, bytes) as never);
}

function refuse(reason: string): never {
  return wrongArgument('getOption', reason);
}

/** The same number means another option on another kind of element, so the kind must match. */
function optionsOfElement(
  element: object,
  extendee: string,
  option: CustomOption,
): string | undefined {
  const [expected, property] = TARGETS.get(extendee)!;
  const isClass = typeof element === 'function';
  if (isClass ? extendee !== 'MessageOptions' : !(property in Object(element))) {
    refuse(`for ${option.name}, expected ${expected}, got ${describe(element)}`);
  }
  if (extendee === 'EnumValueOptions') {
    const info = element as EnumValueInfo;
    return optionsOfValue(info.enum as Enum, info.name);
  }
  const holder: Element | undefined = isClass ? decoratedAs(element as Class)?.options : element;
  return (holder?.meta as Partial<OptionsMeta> | undefined)?.protoOptions;
}

function optionsOfValue(values: Enum, value: number | string): string | undefined {
  if (typeof values !== 'object' || !values) refuse(`expected an enum, got ${describe(values)}`);
  const name =
    typeof value === 'string' ? value : Object.keys(values).find((each) => values[each] === value);
  // An enum also holds numbers that it does not declare, and those have no options.
  if (name === undefined) return undefined;
  if (typeof values[name] !== 'number') refuse(`the enum has no value ${describe(name)}`);
  const table = values[VALUE_OPTIONS] ?? {};
  return Object.hasOwn(table, name) ? table[name] : undefined;
}
