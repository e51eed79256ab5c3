import { cached } from '../../../types/cache.js';
import type { Member, WireShape } from '../description.js';
import { misreadingOf } from '../translate/notes.js';
import { spell } from '../translate/scalars.js';
import type { Carried } from '../translate/selection.js';
import type { Translation } from '../translate/translate.js';

/** A value as dotnet/Verifying/Notation.cs spells it. Only on this side is a float a number. */
export type Notation = null | string | number | Notation[] | { [key: string]: Notation };

interface Held {
  readonly member: Member;
  readonly property: string;
}

/** Spells the values that the generated classes hold, by the C# description and not by their plans. */
export class Speller {
  private readonly contracts: ReadonlyMap<unknown, Carried>;
  private readonly keys = new Map<string, Map<string, Held>>();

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
    const contract = this.contracts.get(Object.getPrototypeOf(value).constructor)!;
    const result: Record<string, Notation> = { __proto__: null, $type: contract.id };
    for (const [key, { member, property }] of this.keysOf(contract.id)) {
      result[key] = this.value(member.shape, Reflect.get(value, property));
    }
    return result;
  }

  /** Whether a note has already said that C# cannot read this member as it is sent. */
  readonly isNoted = (id: string | undefined, key: string): boolean => {
    const member = id === undefined ? undefined : this.keysOf(id).get(key)?.member;
    return !!member && misreadingOf(member) !== undefined;
  };

  /** The property that holds what the notation of a contract has under a key. */
  propertyOf(id: string, key: string): string {
    return this.keysOf(id).get(key)!.property;
  }

  private keysOf(id: string): ReadonlyMap<string, Held> {
    const { catalog, classes } = this.translation;
    return cached(this.keys, id, () => {
      const keys = new Map<string, Held>();
      for (const level of catalog.chainOf(catalog.contract(id))) {
        for (const [member, { property }] of classes.membersOf(level)) {
          let key = member.name;
          while (keys.has(key)) key += "'";
          keys.set(key, { member, property });
        }
      }
      return keys;
    });
  }

  private value(shape: WireShape, value: unknown): Notation {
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
