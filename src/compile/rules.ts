// Mandatory members and `validate` schemas are judged in a pass of their own, after a read. So a
// message that comes in pieces is judged whole, and a contract without rules pays nothing.
import type { StandardSchema } from '../contracts/options.js';
import { describe, nameOf } from '../errors/describe.js';
import { invalidModel, type Issue } from '../errors/errors.js';
import { Fault, tooDeep, within } from '../errors/fault.js';
import { checkedCollection } from '../plan/collections.js';
import { askGuard } from '../plan/guards.js';
import {
  kindOf,
  membersOf,
  ownLevel,
  partsOf,
  subClassesOf,
  type ClassPlan,
  type MessagePlan,
  type ValuePlan,
} from '../plan/plan.js';
import { cached } from '../types/cache.js';
import { toWire } from '../types/conversions.js';
import type { CodecOf } from './context.js';
import { getMember, isSet, MANDATORY } from './instances.js';

/** A few bytes of input can break many rules, and their issues must not fill the heap. */
const MOST_ISSUES = 10_000;

/** Judges the values of one type. */
export interface Judge {
  issuesOf(value: unknown): Issue[];
  /** Throws a fault with all the issues, if there are any. */
  enforce(value: unknown, offset?: number): void;
}

/** Undefined for a type that no rule applies to, at any depth. */
export function judgeOf(root: ValuePlan, codecOf: CodecOf, maxDepth: number): Judge | undefined {
  const leadsToRule = ruleFinder(root, codecOf);
  if (!leadsToRule(root)) return undefined;
  const find = (value: unknown): Issue[] =>
    new Inspection(codecOf, leadsToRule, maxDepth).run(root, value);
  const withoutDot = ({ path, message }: Issue): Issue => ({
    path: path[0] === '.' ? path.slice(1) : path,
    message,
  });
  return {
    issuesOf: (value) => find(value).map(withoutDot),
    enforce: (value, offset) => {
      const found = find(value);
      if (found.length === 0) return;
      const [{ path, message }] = found;
      const reason = found.length > 1 ? `${message} (and ${found.length - 1} more)` : message;
      throw within(
        new Fault('BROKEN_RULE', reason, offset, { issues: found.map(withoutDot) }),
        path,
      );
    },
  };
}

/** Tells which of the types inside `root` have a rule or contain one, so that the rest is passed by. */
function ruleFinder(root: ValuePlan, codecOf: CodecOf): (value: ValuePlan) => boolean {
  const holders = new Map<object, object[]>([[root, []]]);
  const ruled = new Set<object>();
  // The iterators of a Map and a Set also visit what is added on the way.
  for (const plan of holders.keys() as Iterable<ValuePlan | ClassPlan>) {
    let parts: readonly object[];
    if ('levels' in plan) {
      const members = membersOf(plan);
      const subClasses = subClassesOf(ownLevel(plan)).map((type) => codecOf(type).plan);
      parts = [...members.map(({ value }) => value), ...subClasses];
      if (members.some(({ isMandatory }) => isMandatory)) ruled.add(plan);
    } else {
      parts = plan.kind === 'message' ? [codecOf(plan.type, plan.level).plan] : partsOf(plan);
    }
    if ('rules' in plan && plan.rules) ruled.add(plan);
    for (const part of parts) cached(holders, part, () => []).push(plan);
  }
  for (const plan of ruled) for (const holder of holders.get(plan)!) ruled.add(holder);
  return (value) => ruled.has(value);
}

/** What a Standard Schema answers. */
interface Verdict {
  readonly issues?: Iterable<{
    readonly message: string;
    readonly path?: Iterable<PropertyKey | { readonly key: unknown }>;
  }>;
}

/** A label such as `.name`, the index of an item, or the key of an entry. */
type Step = string | number | { readonly key: unknown };

const spell = (step: Step): string =>
  typeof step === 'string' ? step : `[${describe(typeof step === 'object' ? step.key : step)}]`;

/** One walk over one value. */
class Inspection {
  /** By their text, since a schema may repeat the one of a class inside it. */
  private readonly issues = new Map<string, Issue>();
  private readonly path: Step[] = [];

  constructor(
    private readonly codecOf: CodecOf,
    private readonly leadsToRule: (value: ValuePlan) => boolean,
    private depthLeft: number,
  ) {}

  run(plan: ValuePlan, value: unknown): Issue[] {
    try {
      this.value(plan, value);
    } catch (thrown) {
      // A value that does not fit its type ends the walk, and is its last issue.
      const error = within(thrown, '');
      if (!(error instanceof Fault)) throw error;
      this.report(error.reason);
    }
    return [...this.issues.values()];
  }

  private report(message: string, steps: Step[] = []): void {
    if (this.issues.size === MOST_ISSUES) return;
    const path = [...this.path, ...steps].map(spell).join('');
    this.issues.set(`${path} ${message}`, { path, message });
  }

  private at(step: Step, plan: ValuePlan, value: unknown): void {
    this.path.push(step);
    this.value(plan, value);
    this.path.pop();
  }

  private value(plan: ValuePlan, value: unknown): void {
    if (value == null || !this.leadsToRule(plan) || this.issues.size === MOST_ISSUES) return;
    if (plan.kind === 'message') this.message(plan, value);
    else if (plan.kind === 'wrapper') this.value(plan.inner, value);
    else if (plan.kind === 'surrogate') {
      this.apply(plan.rules, value, nameOf(plan.type));
      if (this.leadsToRule(plan.wire)) this.value(plan.wire, toWire(plan, value));
    } else if (plan.kind === 'boxed') {
      const kind = kindOf(plan, value);
      if (kind) this.value(kind, value);
    } else if (plan.kind === 'list') {
      let index = 0;
      for (const item of checkedCollection(plan, value) as []) this.at(index++, plan.item, item);
    } else if (plan.kind === 'map') {
      const map = checkedCollection(plan, value);
      for (const [key, item] of plan.container === 'map' ? (map as []) : Object.entries(map)) {
        this.at({ key }, plan.key, key);
        this.at({ key }, plan.value, item);
      }
    }
  }

  private message({ type, level }: MessagePlan, value: object): void {
    if (--this.depthLeft < 0) tooDeep();
    const codec = this.codecOf(type, level);
    const { plan } = value.constructor === type ? codec : codec.route(value, value.constructor);
    for (const { members } of plan.levels) {
      for (const member of members) {
        if (!member.isMandatory && !this.leadsToRule(member.value)) continue;
        this.path.push(member.label);
        const held = askGuard(member, value) === false ? undefined : getMember(member, value);
        if (isSet(member, held)) this.value(member.value, held);
        else if (member.isMandatory) this.report(MANDATORY);
        this.path.pop();
      }
    }
    this.apply(plan.rules, value, plan.name);
    this.depthLeft++;
  }

  private apply(rules: readonly StandardSchema[] = [], value: unknown, subject: string): void {
    for (const schema of rules) {
      const verdict = schema['~standard'].validate(value) as Verdict | PromiseLike<unknown>;
      if ('then' in verdict) {
        // Nobody waits for the promise, whose rejection would end the process.
        verdict.then(undefined, () => {});
        const reason = 'its validate schema gave a promise, as when a check is async or throws';
        invalidModel(subject, `${reason}. Run such checks yourself, after reading`);
      }
      for (const { message, path = [] } of verdict.issues ?? []) {
        const keys = Array.from(path, (step) => (typeof step === 'object' ? step.key : step));
        this.report(message, keys.map(stepTo));
      }
    }
  }
}

/** A key that can follow a dot is spelt so, and any other in brackets. */
const stepTo = (key: unknown): Step =>
  typeof key === 'string' && /^[a-z_$][\w$]{0,99}$/i.test(key) ? `.${key}` : { key };
