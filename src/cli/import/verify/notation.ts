import type { Shape } from '../description.js';
import { spell } from '../translate/scalars.js';
import type { Carried } from '../translate/selection.js';
import type { Translation } from '../translate/translate.js';

/** A value as dotnet/Verifying/Notation.cs spells it. Only on this side is a float a number. */
export type Notation = null | string | number | Notation[] | { [key: string]: Notation };

/** Spells the values that the generated classes hold, by the C# description and not by their plans. */
export class Speller {
  private readonly contracts: ReadonlyMap<unknown, Carried>;

  constructor(
    private readonly translation: Translation,
    exports: Readonly<Record<string, unknown>>,
  ) {
    const { catalog } = translation;
    this.contracts = new Map(
      catalog.classes.map((each) => [exports[catalog.named(each.id).alias], each]),
    );
  }

  instance(value: object): Notation {
    const { catalog, classes } = this.translation;
    const contract = this.contracts.get(Object.getPrototypeOf(value).constructor)!;
    const result: Record<string, Notation> = { __proto__: null, $type: contract.id };
    for (const level of catalog.chainOf(contract)) {
      for (const [{ name, shape }, { property }] of classes.membersOf(level)) {
        let key = name;
        while (key in result) key += "'";
        result[key] = this.value(shape, Reflect.get(value, property));
      }
    }
    return result;
  }

  private value(shape: Shape, value: unknown): Notation {
    if (value === null || value === undefined) return null;
    switch (shape.kind) {
      case 'scalar':
        return spell(shape.scalar, value);
      case 'surrogate':
        return this.value(shape.wire, value);
      case 'list':
        return (value as unknown[]).map((item) => this.value(shape.item, item));
      case 'set':
        return { $set: [...(value as Set<unknown>)].map((item) => this.value(shape.item, item)) };
      case 'map': {
        const entries = [...(value as Map<unknown, unknown>)];
        const pair = ([key, item]: unknown[]): Notation => [
          this.value(shape.key, key),
          this.value(shape.item, item),
        ];
        return { $map: entries.map(pair) };
      }
      case 'contract': {
        const { catalog } = this.translation;
        const contract = catalog.contract(shape.id);
        if (!catalog.isPlainTuple(contract)) return this.instance(value);
        const items = value as unknown[];
        const parts = contract.members.map(({ name, shape }, index) => [
          name,
          this.value(shape, name === 'Rest' ? items.slice(index) : items[index]),
        ]);
        return { $type: contract.id, ...Object.fromEntries(parts) };
      }
      default:
        return `${value}`;
    }
  }
}
