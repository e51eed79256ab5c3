import { isIdentifier } from '../../compile/generator/source.js';
import { describe, isBuiltIn, isPlainObject, quote } from '../../errors/describe.js';
import { ModelError } from '../../errors/errors.js';
import { isNative } from '../../plan/inference.js';
import { plainMember, type MemberPlan } from '../../plan/plan.js';
import * as runtime from '../../precompiled/index.js';
import { cached } from '../../types/cache.js';
import { DateRemainder } from '../../types/date-remainder.js';
import { recipes } from '../../types/recipes.js';
import { Identifiers } from './identifiers.js';
import { bracketed } from './layout.js';

const RUNTIME_NAMES = new Map<unknown, string>(
  Object.entries(runtime).map(([name, value]) => [value, name]),
);

/** The parts of plans that only schemas, JSON and the planner read. */
const UNUSED = new Set('typeName variant enum isTuple fullName'.split(' '));
const UNUSED_OF_MEMBERS = new Set('name options defaultValue isRequired'.split(' '));
const CONTRACT_OPTIONS = ['skipConstructor', 'ignoreUnknownSubTypes', 'isAbstract'];

/** What the whole of a module shares. */
export class ModuleScope {
  readonly identifiers = new Identifiers();
  readonly imports = new Set(['precompiledModel']);
  /** The names of the codecs, by the source that makes them. */
  readonly codecs = new Map<string, string>();
}

export function cannotCompile(subject: string, reason: string): never {
  throw new ModelError('INVALID_MODEL', `Cannot compile ${subject}: ${reason}`);
}

/** Writes the source that makes a value of a plan again. */
export class ValuePrinter {
  /** @param known Gives the source of the values that are in scope already. */
  constructor(
    private readonly module: ModuleScope,
    private readonly subject: string,
    private readonly known: (value: unknown) => string | undefined,
  ) {}

  print(value: unknown): string {
    if (typeof value === 'string') return quote(value);
    if (typeof value === 'bigint') return `${value}n`;
    if (Object(value) !== value && typeof value !== 'symbol')
      return Object.is(value, -0) ? '-0' : `${value}`;
    const name = RUNTIME_NAMES.get(value);
    if (name) return (this.module.imports.add(name), name);
    return this.known(value) ?? this.build(value as object);
  }

  call(factory: unknown, ...args: unknown[]): string {
    while (args.length > 0 && args.at(-1) === undefined) args.pop();
    return `${this.print(factory)}(${args.map((each) => this.print(each)).join(', ')})`;
  }

  private build(value: object): string {
    const recipe = recipes.get(value);
    if (recipe) {
      const source = this.call(...recipe);
      return 'protoType' in value ? this.shared(source, `${value.protoType}`) : source;
    }
    if (Array.isArray(value))
      return bracketed(
        '[',
        value.map((item) => this.print(item)),
        ']',
      );
    if (isBuiltIn(value, Uint8Array)) return `new Uint8Array([${value.join(', ')}])`;
    if (isBuiltIn(value, Date)) {
      const [date, nanos] = [`new Date(${value.getTime()})`, DateRemainder.of(value)];
      return nanos === undefined ? date : `${this.print(DateRemainder)}.keep(${date}, ${nanos})`;
    }
    if (typeof value === 'function' && isNative(value) && /Array$/.test(value.name))
      return value.name;
    if (!isPlainObject(value)) {
      cannotCompile(
        this.subject,
        `a module cannot reach ${describe(value)}. Make it part of a declaration that an input exports`,
      );
    }
    if (typeof value.label === 'string' && typeof value.value === 'object')
      return this.member(value as unknown as MemberPlan);
    return bracketed('{', this.properties(this.neededParts(value)), '}');
  }

  /** Each codec is made once, so that its code warms up once. */
  private shared(source: string, protoType: string): string {
    const { codecs, identifiers } = this.module;
    const wish = protoType.replace(/^.*\.(.)/, (_, first: string) => first.toLowerCase());
    return cached(codecs, source, () => identifiers.claim(wish));
  }

  private neededParts(value: Record<string, unknown>): [string, unknown][] {
    const isClassPlan = Array.isArray(value.levels);
    // Any other object is the user's, such as the names of an enum, and is needed whole.
    if (!isClassPlan && typeof value.kind !== 'string' && !Array.isArray(value.members))
      return Object.entries(value);
    const options = Object.entries(value.options ?? {}).filter(([name]) =>
      CONTRACT_OPTIONS.includes(name),
    );
    return Object.entries(
      isClassPlan ? { ...value, options: Object.fromEntries(options) } : value,
    ).filter(
      ([key, part]) =>
        !UNUSED.has(key) && part !== undefined && (part !== false || key === 'group'),
    );
  }

  private member(member: MemberPlan): string {
    const { number, key, value } = member;
    const plain: Record<string, unknown> = plainMember(number, key, value);
    const own = Object.entries(member).filter(
      ([name, part]) =>
        !UNUSED_OF_MEMBERS.has(name) && (part || undefined) !== (plain[name] || undefined),
    );
    const base = this.call(plainMember, number, key, value);
    return own.length > 0 ? bracketed('{', [`...${base}`, ...this.properties(own)], '}') : base;
  }

  private properties(entries: readonly [string, unknown][]): string[] {
    return entries.map(([key, part]) => {
      const isPlain = isIdentifier(key) && key !== '__proto__';
      return `${isPlain ? key : `[${quote(key)}]`}: ${this.print(part)}`;
    });
  }
}
