/** A short description of any value, for the "got ..." half of a message. */
export function describe(value: unknown): string {
  switch (typeof value) {
    case 'string':
      return quote(value.length > 40 ? `${value.slice(0, 40)}...` : value);
    case 'bigint':
      return `${value}n`;
    case 'function':
      return `the function ${value.name}`.trim();
    case 'object':
      if (value === null) return 'null';
      if (isPlainObject(value)) return 'a plain object';
      if (isBuiltIn(value, Date)) return `the Date ${value.toJSON() ?? 'Invalid Date'}`;
      return `an instance of ${nameOf(Object.getPrototypeOf(value).constructor)}`;
    default:
      return Object.is(value, -0) ? '-0' : String(value);
  }
}

/** JSON leaves some characters as they are that would steer a terminal or turn text around. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(
    /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A path or a full name, without its middle if it is very long. */
export function abridge(text: string): string {
  return text.length > 200 ? `${text.slice(0, 100)}...${text.slice(-100)}` : text;
}

export function nameOf(type: object | undefined): string {
  const name = (type as { name?: unknown } | undefined)?.name;
  return (typeof name === 'string' && name) || '(anonymous)';
}

/** True for object literals and `Object.create(null)`, from any realm. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || !prototype || !Object.getPrototypeOf(prototype);
}

/** `instanceof` for built-in classes that also knows their instances from other realms. */
export function isBuiltIn<T>(
  value: unknown,
  type: (abstract new (...args: never) => unknown) & { prototype: T },
): value is T {
  return value instanceof type || Object.prototype.toString.call(value) === `[object ${type.name}]`;
}
