import { cached } from '../../../types/cache.js';
import type { CompatibilityLevel } from '../../../types/options.js';
import {
  Names,
  type Comments,
  type EnumDescription,
  type TypeDescription,
} from '../../print/index.js';
import {
  shapesIn,
  type Comment,
  type Enumeration,
  type Format,
  type Member,
  type WireShape,
} from '../description.js';
import { asIdentifier, nameAll, type Named } from './naming.js';
import { nameOf, valueOf } from './scalars.js';
import type { Carried, Selection } from './selection.js';

/** The formats of a value or of a collection's items, and of a map's keys. */
interface Formats {
  readonly value?: Format;
  readonly key?: Format;
}

/** An item of a tuple cannot be optional, so a null number would read as zero. */
function keepsNull(shape: WireShape): boolean {
  if (shape.kind === 'surrogate') return keepsNull(shape.wire);
  return shape.kind === 'scalar' ? /^(String|Bytes)$/.test(shape.scalar) : shape.kind !== 'enum';
}

/** Whether an item of a tuple may be absent from the bytes. An absent collection reads as empty. */
function mayBeUndefined(shape: WireShape): boolean {
  if (shape.kind === 'surrogate' && mayBeUndefined(shape.wire)) return true;
  return shape.canBeNull && !shape.isNeverNull && !('item' in shape);
}

/** The doc comment of a C# declaration, with any further paragraphs. */
export function commentsOf({ text, obsolete }: Comment = {}, ...more: string[]): Comments {
  const doc = [text, ...more, obsolete].filter(Boolean).join('\n\n');
  return { doc, isDeprecated: obsolete !== undefined };
}

/** What the C# types are called in TypeScript, and how a member refers to each. */
export class Catalog {
  readonly classes: readonly Carried[];
  private readonly names: ReadonlyMap<string, Named>;
  private readonly enums = new Map<string, EnumDescription>();

  /** The contracts that stand in a method's signature, where no member gives them a level. */
  private readonly served: ReadonlySet<string>;

  constructor(readonly selection: Selection) {
    const messages = selection.services
      .flatMap(({ operations }) => operations)
      .flatMap(({ request, response }) => [request ?? [], response ?? []].flat());
    this.served = new Set(
      messages.flatMap(shapesIn).flatMap((part) => ('id' in part ? part.id : [])),
    );
    this.classes = [...selection.contracts.values()].filter((each) => !this.isPlainTuple(each));
    this.names = nameAll([...this.classes, ...selection.enums.values()], selection.services);
  }

  named(id: string): Named {
    return this.names.get(id)!;
  }

  contract(id: string): Carried {
    return this.selection.contracts.get(id)!;
  }

  /** Whether it is one of .NET's own tuples, and one that `tupleOf` can stand for. */
  isPlainTuple({ id, name, members, level, leftOut }: Carried): boolean {
    const fits = ({ name, shape }: Member): boolean =>
      name === 'Rest' && shape.kind === 'contract'
        ? this.isPlainTuple(this.contract(shape.id))
        : !shape.canBeNull || keepsNull(shape);
    return (
      name.namespace.startsWith('System') &&
      /^((Value)?Tuple|KeyValuePair)$/.test(name.path[0]) &&
      leftOut.length === 0 &&
      members.every(fits) &&
      !(
        this.served.has(id) &&
        members.some(({ shape }) => (this.levelOf(shape, level) ?? 200) > 200)
      )
    );
  }

  /** The contract and its bases, the root first. */
  chainOf(contract: Carried): Carried[] {
    const { base } = contract;
    return [...(base === undefined ? [] : this.chainOf(this.contract(base))), contract];
  }

  /** The contract and all its subtypes. */
  familyOf(contract: Carried): Carried[] {
    return [contract, ...contract.subTypes.flatMap(({ id }) => this.familyOf(this.contract(id)))];
  }

  enum(id: string): EnumDescription {
    return cached(this.enums, id, () => this.describeEnum(this.selection.enums.get(id)!));
  }

  typeOf(shape: WireShape, formats: Formats = {}): TypeDescription {
    switch (shape.kind) {
      case 'scalar':
        return { kind: 'named', name: nameOf(shape.scalar, formats.value) };
      case 'enum':
        return { kind: 'enum', target: this.enum(shape.id) };
      case 'list':
      case 'set':
        return { kind: shape.kind, item: this.typeOf(shape.item, formats) };
      case 'map': {
        const key = this.typeOf(shape.key, { value: formats.key });
        return { kind: 'map', key, value: this.typeOf(shape.item, { value: formats.value }) };
      }
      case 'surrogate':
        return this.typeOf(shape.wire, { value: shape.format });
      case 'contract': {
        const contract = this.contract(shape.id);
        if (!this.isPlainTuple(contract)) return { kind: 'class', target: this.named(shape.id) };
        const items = this.itemsOf(shape);
        const optional = items.map(mayBeUndefined);
        return { kind: 'tuple', items: items.map((item) => this.typeOf(item)), optional };
      }
      case 'unsupported':
        throw new Error(`The selection has kept a type that ${shape.reason}`);
    }
  }

  /** The level that decides the bytes of a shape, or undefined if they are the same at each. */
  levelOf(shape: WireShape, holderLevel: CompatibilityLevel): CompatibilityLevel | undefined {
    let level = holderLevel;
    for (const part of shapesIn(shape)) {
      if (part.kind === 'surrogate') level = part.level;
      if (part.kind === 'scalar' && /^(DateTime|TimeSpan|Guid|Decimal)$/.test(part.scalar)) {
        return level;
      }
      const tuple = part.kind === 'contract' && this.contract(part.id);
      if (!tuple || !this.isPlainTuple(tuple)) continue;
      if (tuple.members.some((each) => this.levelOf(each.shape, tuple.level))) return tuple.level;
    }
    return undefined;
  }

  /** Of a plain tuple, with those that .NET keeps in its `Rest`. */
  private itemsOf(tuple: WireShape): WireShape[] {
    return this.contract((tuple as { id: string }).id).members.flatMap(({ name, shape }, index) => {
      const item = tuple.parts?.[index] ?? shape;
      return name === 'Rest' && item.kind === 'contract' ? this.itemsOf(item) : [item];
    });
  }

  private describeEnum({ id, underlying, values, isFlags, comment }: Enumeration): EnumDescription {
    const named = this.named(id);
    const names = Names.ofEnum();
    return {
      kind: 'enum',
      ...named,
      name: named.alias,
      underlying: nameOf(underlying) as EnumDescription['underlying'],
      isFlags,
      comments: commentsOf(comment, ...(isFlags ? ['Flags: combine them with `|`.'] : [])),
      values: values.map((each) => ({
        // TypeScript takes `NaN` and `Infinity` for numbers, which cannot name a member.
        identifier: names.claim(asIdentifier(each.name).replace(/^(NaN|Infinity)$/, '$1_')),
        value: valueOf(underlying, each.number) as number | bigint,
        comments: commentsOf(each.comment),
      })),
    };
  }
}
