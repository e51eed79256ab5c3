/** `ship_via`, `ShipVia` and `SHIP_VIA` become `shipVia`, and `URLPath` becomes `urlPath`. */
export function propertyName(name: string): string {
  const [first = '_', ...rest] = (/[a-z]/.test(name) ? name : name.toLowerCase())
    .split('_')
    .filter(Boolean);
  const head = first.replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (capitals) => capitals.toLowerCase());
  const joined = head + rest.map((word) => word[0].toUpperCase() + word.slice(1)).join('');
  return joined.replace(/^\d/, '_$&');
}
