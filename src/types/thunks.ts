/** Whether a function is `() => Type` and not a class, also after a compiler lowered both to ES5. */
export function isThunk(type: object): type is () => unknown {
  const { prototype } = type as { prototype?: object };
  return !prototype || /^function\s*\w*\s*\(\)\s*\{\s*return\s*[\w$.]+;?\s*\}$/.test(`${type}`);
}
