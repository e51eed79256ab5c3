import type { Change } from './changes.js';
import {
  bare,
  chainOf,
  isSameLayout,
  lookUp,
  type Field,
  type Lock,
  type Root,
  type Layout,
} from './lock.js';
import { flawOf, show } from './layouts.js';

type Kind = 'classes' | 'enums';

/** The state of one comparison. It writes what must be remembered into `after`. */
export class Comparing {
  /** The classes and enums of which the new one reads the old one's data. It grows as they are compared. */
  readonly pairs = new Map<string, readonly [Kind, oldId: string, id: string]>();
  readonly changes = new Map<string, Change>();

  constructor(
    readonly before: Lock,
    readonly after: Lock,
    readonly countsNames: boolean,
  ) {}

  readonly report = (subject: string, what: string, fix?: string): void => {
    this.changes.set(`${subject} ${what}`, { subject, what, fix });
  };

  pair(...pair: [Kind, oldId: string, id: string]): void {
    this.pairs.set(JSON.stringify(pair), pair);
  }

  /** Whether the new one is the old one, perhaps renamed, and not another that took its place. */
  isSuccessor(kind: Kind, oldId: string, id: string): boolean {
    return (
      oldId === id ||
      !(Object.hasOwn(this.after[kind], oldId) || Object.hasOwn(this.before[kind], id))
    );
  }

  /** Compares the types of a field or a root, and tells whether that is safe. */
  compareLayouts(
    subject: string,
    old: Field | Root,
    now: Field | Root,
    isLenient: boolean,
    fix: string,
  ): boolean {
    const flaw = flawOf(old, now, { isLenient, meet: (a, b) => this.meet(a, b) });
    const what = `was ${show(old)} and is now ${show(now)}`;
    if (flaw) {
      this.report(subject, `${what}, so old data ${flaw}`, fix);
      return false;
    }
    let isSafe = true;
    const earlier = [...(now.earlier ?? [])];
    for (const layout of [...(old.earlier ?? []), bare(old)]) {
      const earlierFlaw = flawOf(layout, now, { isLenient, meet: () => undefined });
      if (earlierFlaw) {
        this.report(
          subject,
          `was once ${show(layout)} and is now ${show(now)}, so data from then ${earlierFlaw}`,
          fix,
        );
        isSafe = false;
      } else if (![now, ...earlier].some((each) => isSameLayout(each, layout))) {
        earlier.push(layout);
      }
    }
    if (earlier.length > 0) now.earlier = earlier;
    if (isSafe && !isSameLayout(old, now)) this.report(subject, what);
    return isSafe;
  }

  private meet(old: Layout, now: Layout): string | undefined {
    if (old.enum !== undefined && now.enum !== undefined) this.pair('enums', old.enum, now.enum);
    if (old.class !== undefined && now.class !== undefined) return this.meetClasses(old, now);
    return this.kindFlaw(old, now) ?? (this.countsNames ? jsonFlaw(old, now) : undefined);
  }

  private meetClasses(old: Layout, now: Layout): string | undefined {
    if (old.type !== 'subtype') return this.placeFlaw(old.class!, now.class!);
    this.pair('classes', old.class!, now.class!);
    return undefined;
  }

  /** Pairs the roots of two hierarchies, if the new class can hold every value of the old one. */
  placeFlaw(oldId: string, id: string): string | undefined {
    const [oldChain, chain] = [chainOf(this.before, oldId), chainOf(this.after, id)];
    const [oldPath, path] = [pathOf(this.before, oldChain), pathOf(this.after, chain)];
    // A renumbered subtype is reported at its base.
    const isSameDepth = oldId === id && oldChain.length === chain.length;
    if (!isSameDepth && !path.every((number, depth) => number === oldPath[depth])) {
      return `would be refused, since it is not a ${id} inside a ${chain[0]}`;
    }
    this.pair('classes', oldChain[0], chain[0]);
    return undefined;
  }

  /** Two classes of one layout that change places in a box differ only in their names. */
  private kindFlaw(old: Layout, now: Layout): string | undefined {
    const classes = Object.values(now.kinds ?? {}).map((kind) => kind.class);
    for (const [number, kind] of Object.entries(old.kinds ?? {})) {
      const successor = lookUp(now.kinds, number);
      if (!successor) continue;
      if (
        kind.class !== successor.class &&
        kind.class !== undefined &&
        classes.includes(kind.class)
      ) {
        return `would read as ${show(successor)} where it holds ${kind.class}`;
      }
      if (this.countsNames && (kind.type !== successor.type || kind.enum !== successor.enum)) {
        return `in JSON would be refused where it holds ${show(kind)}`;
      }
    }
    return undefined;
  }
}

/** The field numbers that lead from the root of a hierarchy to a class. */
function pathOf({ classes }: Lock, chain: readonly string[]): string[] {
  return chain.slice(1).map((id, depth) => {
    const links = Object.entries(classes[chain[depth]].fields);
    return links.find(([, link]) => link.type === 'subtype' && link.class === id)?.[0] ?? '';
  });
}

function jsonFlaw(old: Layout, now: Layout): string | undefined {
  const losesNames = old.enum !== undefined && now.enum === undefined && now.type !== 'list';
  return losesNames || (now.type === 'list' && old.type !== 'list')
    ? 'in JSON would be refused'
    : undefined;
}
