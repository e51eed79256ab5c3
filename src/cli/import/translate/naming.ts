import { cached } from '../../../types/cache.js';
import { Names, type Reference } from '../../print/index.js';
import type { Declared, TypeName } from '../description.js';

/** `alias` is what the index exports it as, which no other module's export shares. */
export type Named = Reference & { readonly alias: string };

/** Other languages, and C#'s compiler, make names that JavaScript does not take. */
export function asIdentifier(name: string): string {
  return name.replace(/\P{ID_Continue}/gu, '_').replace(/^(?![\p{ID_Start}_])/u, '_');
}

/** `Shop.OrderLines` is in `shop-order-lines`. */
function moduleOf({ namespace }: TypeName): string {
  const words = namespace.replace(/(\p{Ll}|\d)(\p{Lu})/gu, '$1-$2').toLowerCase();
  const path = words.replace(/[^\p{L}\d]+/gu, '-') || 'contracts';
  // Windows keeps some names for devices.
  return /^(index|con|prn|aux|nul|(com|lpt)\d)$/.test(path) ? `${path}-contracts` : path;
}

/** `Page<Order>` is `PageOfOrder`. Each step adds what tells more types apart. */
function spell(name: TypeName, step: number): string {
  const own = step > 0 ? name.path : name.path.slice(-1);
  const args = name.arguments.map((each) => (step > 1 ? qualified(each) : spell(each, step)));
  return own.join('') + (args.length > 0 ? `Of${args.join('And')}` : '');
}

const qualified = (name: TypeName): string => name.namespace.replaceAll('.', '') + spell(name, 2);

/** Gives each item the first of its spellings that no other item starts from or moves to. */
function disambiguate<Item>(
  items: readonly Item[],
  spellings: (item: Item) => readonly string[],
): Map<Item, string> {
  const names = Names.ofModule();
  const result = new Map<Item, string>();
  let waiting = items;
  for (let step = 0; waiting.length > 0; step++) {
    const rivals = new Map<string, Item[]>();
    for (const item of waiting) cached(rivals, spellings(item)[step], () => []).push(item);
    const isLast = step === spellings(waiting[0]).length - 1;
    for (const [name, group] of rivals) {
      // Of `Line` and `Order.Line`, the one with no longer spelling keeps the short one.
      const settled = group.filter((item) => group.length === 1 || spellings(item).at(-1) === name);
      for (const item of isLast ? group : settled) result.set(item, names.claim(name));
    }
    waiting = waiting.filter((item) => !result.has(item));
  }
  return result;
}

/** Further names for the index, which leave every name that is taken as it is. */
export function nameBeside(taken: readonly string[], types: readonly TypeName[]): string[] {
  const names = Names.ofModule(taken);
  return types.map((type) => {
    const short = asIdentifier(spell(type, 0));
    return names.claim(names.has(short) ? asIdentifier(qualified(type)) : short);
  });
}

/** A module for each namespace, in which types keep their C# names as far as they can. */
export function nameAll(
  types: readonly Declared[],
  services: readonly Declared[],
): Map<string, Named> {
  const byModule = new Map<string, Declared[]>();
  const all = [...types, ...services].sort((a, b) => (a.id < b.id ? -1 : 1));
  for (const each of all) cached(byModule, moduleOf(each.name), () => []).push(each);

  const identifiers = new Map<Declared, string>();
  const isService = new Set(services);
  const spellings = (each: Declared): string[] => {
    const steps = [0, 1, 2].map((step) => asIdentifier(spell(each.name, step)));
    if (!isService.has(each)) return steps;
    const [short, , long] = steps.map((name) => name.replace(/^I(?=\p{Lu})/u, ''));
    return [short, `${short}Service`, `${long}Service`];
  };
  for (const declared of byModule.values()) {
    for (const [each, name] of disambiguate(declared, spellings)) identifiers.set(each, name);
  }
  const aliases = disambiguate(all, (each) => {
    const identifier = identifiers.get(each)!;
    return [identifier, asIdentifier(each.name.namespace.replaceAll('.', '') + identifier)];
  });
  return new Map(
    all.map((each) => [
      each.id,
      {
        module: moduleOf(each.name),
        identifier: identifiers.get(each)!,
        alias: aliases.get(each)!,
      },
    ]),
  );
}
