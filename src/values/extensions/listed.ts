// The `extensions` option of JSON and text, which spell an extension by its full name.
import { describe, quote } from '../../errors/describe.js';
import { invalidModel } from '../../errors/errors.js';
import { nearName } from '../../errors/suggest.js';
import type { Snapshot } from '../../model/snapshot.js';
import { ownLevel } from '../../plan/plan.js';
import type { Rule } from '../../plan/validate.js';
import { cached } from '../../types/cache.js';
import type { Class, TypeExpression } from '../../types/expressions.js';
import { planAtLevel, type Extension, type ExtensionOptions } from './extension.js';

/** An extension as the plugin exports it, and as a loaded set of descriptors lists it. */
export interface DeclaredExtension {
  /** The full name, such as `shop.discount`. */
  readonly name: string;
  /** The field number. */
  readonly number: number;
  /** Gives `{ type, extendee }`, with any other options that `getExtension` needs. */
  declaration(): object;
}

export interface ListedExtension extends Extension {
  /** The full name in brackets. */
  readonly key: string;
}

const isDeclared = (value: Partial<DeclaredExtension> | undefined): boolean =>
  typeof value?.name === 'string' &&
  typeof value.number === 'number' &&
  typeof value.declaration === 'function';

export const EXTENSIONS_RULE: Rule = {
  expected:
    'a list of extensions from the plugin or from loadDescriptors (one with no name is from an older plugin: generate it again)',
  test: (value) => Array.isArray(value) && value.every(isDeclared),
};

type Declaration = ExtensionOptions & { type: TypeExpression; extendee: Class };

const plans = /* @__PURE__ */ new WeakMap<Snapshot, WeakMap<DeclaredExtension, ListedExtension>>();

/** The extensions of one call. Only those that a message has are planned. */
export class ExtensionList {
  /** By key and by number. It is made at the first search, since most calls make none. */
  private index: Map<string | number, DeclaredExtension[]> | undefined;
  private readonly found = new Map<Class, Map<string | number, ListedExtension>>();

  constructor(
    readonly list: readonly DeclaredExtension[],
    readonly snapshot: Snapshot,
  ) {}

  /** The extension of exactly this class that has the field number, or a key such as `[shop.tax]`. */
  find(extendee: Class, id: string | number): ListedExtension | undefined {
    const candidates = this.withId(id);
    if (!candidates) return undefined;
    const found = cached(this.found, extendee, () => new Map());
    if (!found.has(id)) {
      const [match, rival] = new Set(candidates.filter((each) => extendeeOf(each) === extendee));
      if (rival) {
        const reason = `${match.name} and ${rival.name} are both ${describe(id)} of one message. List only one`;
        invalidModel('the extensions option', reason);
      }
      found.set(id, match && this.planOf(match));
    }
    return found.get(id);
  }

  withId(id: string | number): DeclaredExtension[] | undefined {
    if (!this.index) {
      this.index = new Map();
      for (const each of this.list) {
        for (const key of [keyOf(each), each.number]) cached(this.index, key, () => []).push(each);
      }
    }
    return this.index.get(id);
  }

  private planOf(declared: DeclaredExtension): ListedExtension {
    const { snapshot } = this;
    const known = cached(plans, snapshot, () => new WeakMap());
    return cached(known, declared, () => {
      const { type, ...options } = declared.declaration() as Declaration;
      const plan = snapshot.planner.planClass(options.extendee);
      const extension = planAtLevel(snapshot, plan, ownLevel(plan), declared.number, type, options);
      return { ...extension, key: keyOf(declared) };
    });
  }
}

/** What to say after a key in brackets that is neither a member nor found in the list. */
export function hintForExtension(key: string, extensions: ExtensionList | undefined): string {
  const fix = 'List it in the extensions option';
  if (!extensions) return fix;
  const [other] = extensions.withId(key) ?? [];
  if (other) {
    const extendee = extensions.snapshot.planner.hierarchy.nameOf(extendeeOf(other));
    return `The one in the extensions option extends another class, ${extendee}`;
  }
  const near = nearName(key, extensions.list.map(keyOf));
  return near ? `${fix}, or did you mean ${quote(near)}?` : fix;
}

const keyOf = ({ name }: DeclaredExtension): string => `[${name}]`;

const extendeeOf = (declared: DeclaredExtension): Class =>
  (declared.declaration() as Declaration).extendee;
