type Factory = (...args: never[]) => unknown;

/** How each closure and codec was made, so that a precompiled module can make it again. */
export const recipes = new WeakMap<object, readonly [Factory, ...unknown[]]>();

/** Calls the factory, and notes the call. `protocontract/precompiled` must export the factory. */
export function make<Arguments extends unknown[], Result extends object>(
  factory: (...args: Arguments) => Result,
  ...args: Arguments
): Result {
  const result = factory(...args);
  recipes.set(result, [factory as unknown as Factory, ...args]);
  return result;
}
