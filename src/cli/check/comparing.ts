import { HOW_TO_RENAME, Identity, nameOf } from './identity.js';
import { flawOf, show } from './layouts.js';
import {
  bare,
  chainOf,
  familyOf,
  isSameLayout,
  lookUp,
  pathOf,
  withoutCount,
  type Field,
  type Layout,
  type Lock,
  type Root,
} from './lock.js';

/** One difference between a lock and the contracts. */
export interface Change {
  /** The member, class, enum or method, such as `Order.total`. */
  readonly subject: string;
  /** What is different, and what would happen to the data. */
  readonly what: string;
  /** Present if the change is not safe. */
  readonly fix?: string;
}

export const isUnsafe = ({ fix }: Change): boolean => fix !== undefined;

export function lineOf({ subject, what, fix }: Change): string {
  return `${subject}: ${what}.${fix ? ` ${fix}.` : ''}`;
}

/** What must hold besides that the new contracts read the old bytes. */
export interface Demands {
  /** The names that JSON and `Any` rely on count too. */
  readonly names?: boolean;
  /** The old contracts must also read what the new ones write. */
  readonly forward?: boolean;
}

export const NEW_NUMBER = 'Restore its type, and add a member with a new number for the new one';

/** The fix for a change that only old programs cannot follow. */
export const READERS_FIRST = 'Deploy the change to every reader before any program relies on it';

const OTHER_MEMBERS = 'a class with other members';

export type Kind = 'classes' | 'enums';

/** The classes or roots that read a type. The old one is given only if its reading is judged. */
interface Readers {
  readonly now: Pick<Root, 'dialect'>;
  readonly old: Pick<Root, 'dialect'> | undefined;
}

/** The state of one comparison. It writes what must be remembered into `after`. */
export class Comparing {
  /** The classes and enums of which the new one reads the old one's data. It grows as they are compared. */
  readonly pairs = new Map<string, readonly [Kind, oldId: string, id: string]>();
  readonly identity: Identity;
  readonly countsNames: boolean;
  private readonly found = new Map<string, Change>();

  constructor(
    readonly before: Lock,
    readonly after: Lock,
    private readonly demands: Demands,
  ) {
    this.identity = new Identity(before, after);
    this.countsNames = !!demands.names;
  }

  readonly report = (subject: string, what: string, fix?: string): void => {
    this.found.set(`${subject} ${what}`, { subject, what, fix });
  };

  /** All that was reported, but for the safe side of what is also unsafe. */
  changes(): Change[] {
    const all = [...this.found.values()];
    const unsafe = new Set(all.filter(isUnsafe).map(({ subject }) => subject));
    return all.filter((change) => isUnsafe(change) || !unsafe.has(change.subject));
  }

  /** Whether the old class, enum or root must read new data. No program has a retired one. */
  hasOldReaders({ retired }: { readonly retired?: true }): boolean {
    return !!this.demands.forward && !retired;
  }

  /** Compares the types of a field or a root, and tells whether the new one reads all old data. */
  compareLayouts(
    subject: string,
    old: Field | Root,
    now: Field | Root,
    readers: Readers,
    fix: string,
  ): boolean {
    const isLenient = readers.now.dialect === undefined;
    const flaw = flawOf(old, now, { isLenient, meet: (a, b) => this.meet(a, b) });
    const what = `was ${show(old)} and is now ${show(now)}`;
    if (flaw) {
      const hint = flaw.includes(OTHER_MEMBERS) ? `. ${HOW_TO_RENAME}` : '';
      this.report(subject, `${what}, so old data ${flaw}`, fix + hint);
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
    if (!isSafe) return false;
    const forwardFlaw =
      readers.old &&
      flawOf(now, old, {
        isLenient: readers.old.dialect === undefined,
        meet: (a, b) => this.meetForward(a, b),
      });
    if (forwardFlaw)
      this.report(subject, `${what}, so in old programs new data ${forwardFlaw}`, READERS_FIRST);
    else if (!isSameLayout(old, now)) this.report(subject, what);
    return true;
  }

  /** Pairs the roots of two hierarchies, or says why the new class cannot hold every old value. */
  pairHierarchies(oldId: string, id: string): string | undefined {
    const { before, after } = this;
    const [[oldRoot], [root]] = [chainOf(before, oldId), chainOf(after, id)];
    const [oldPath, path] = [pathOf(before, oldId), pathOf(after, id)];
    const isWithin = path.every((number, depth) => number === oldPath[depth]);
    if (!isWithin && !this.isRenumbered(oldId, id)) {
      return `would be refused, since it is not a ${id} inside a ${root}`;
    }
    return this.pairClasses(oldRoot, root);
  }

  /** Whether a subtype is still itself under other numbers, which is reported at its base. */
  private isRenumbered(oldId: string, id: string): boolean {
    const { before, after } = this;
    const [name, oldPath] = [nameOf(before, oldId), pathOf(before, oldId)];
    if (name !== nameOf(after, id) || oldPath.length !== pathOf(after, id).length) return false;
    const inOldPlace = familyOf(after, chainOf(after, id)[0]).get(oldPath.join('.'));
    return inOldPlace === undefined || nameOf(after, inOldPlace) !== name;
  }

  private pairClasses(oldId: string, id: string): string | undefined {
    if (!this.identity.mayReplace(oldId, id)) {
      const name = nameOf(this.after, id);
      const isTwin = name === nameOf(this.before, oldId);
      return `would be read as ${isTwin ? 'another ' : ''}${name}, ${OTHER_MEMBERS}`;
    }
    this.pair('classes', oldId, id);
    return undefined;
  }

  private pairEnums(oldId: string, id: string): string | undefined {
    const [old, now] = [this.before.enums[oldId].values, this.after.enums[id].values];
    const entries = this.identity.isSameEnum(oldId, id) ? [] : Object.entries(old);
    for (const [name, number] of entries) {
      const names = Object.keys(now).filter((each) => now[each] === number);
      if (names.length > 0 && !names.some((each) => lookUp(old, each) === number))
        return `would read as ${names[0]} where it is ${name}`;
    }
    this.pair('enums', oldId, id);
    return undefined;
  }

  private pair(...pair: [Kind, oldId: string, id: string]): void {
    this.pairs.set(JSON.stringify(pair), pair);
  }

  private meet(old: Layout, now: Layout): string | undefined {
    if (old.enum !== undefined && now.enum !== undefined) return this.pairEnums(old.enum, now.enum);
    if (old.type === 'subtype') return this.pairClasses(old.class!, now.class!);
    if (old.class !== undefined && now.class !== undefined)
      return this.pairHierarchies(old.class, now.class);
    return this.kindFlaw(old, now) ?? (this.countsNames ? jsonFlaw(old, now) : undefined);
  }

  /** What `meet` has allowed, seen from the other side. It allows a base in place of its subtype. */
  private meetForward(now: Layout, old: Layout): string | undefined {
    const isWider =
      old.type === 'message' &&
      now.type === 'message' &&
      chainOf(this.after, now.class!).length < chainOf(this.before, old.class!).length;
    if (isWider) return `would be refused or misread where it is no ${old.class}`;
    return this.countsNames ? jsonFlaw(now, old) : undefined;
  }

  /** Two classes with identical members that change places in a box differ only in their names. */
  private kindFlaw(old: Layout, now: Layout): string | undefined {
    const nameIn = (lock: Lock, kind: Layout): string | undefined =>
      kind.class && nameOf(lock, kind.class);
    const names = Object.values(now.kinds ?? {}).map((kind) => nameIn(this.after, kind));
    for (const [number, kind] of Object.entries(old.kinds ?? {})) {
      const [name, successor] = [nameIn(this.before, kind), lookUp(now.kinds, number)];
      if (!successor) continue;
      if (name !== undefined && name !== nameIn(this.after, successor) && names.includes(name)) {
        return `would read as ${show(successor)} where it holds ${name}`;
      }
      const [oldEnum, newEnum] = [kind, successor].map(
        (each) => each.enum && withoutCount(each.enum),
      );
      if (this.countsNames && (kind.type !== successor.type || oldEnum !== newEnum)) {
        return `in JSON would be refused where it holds ${show(kind)}`;
      }
    }
    return undefined;
  }
}

function jsonFlaw(old: Layout, now: Layout): string | undefined {
  const losesNames = old.enum !== undefined && now.enum === undefined && now.type !== 'list';
  return losesNames || (now.type === 'list' && old.type !== 'list')
    ? 'in JSON would be refused'
    : undefined;
}
