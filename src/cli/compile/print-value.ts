import { isIdentifier } from '../../compile/generator/source.js';
import { describe, isBuiltIn, isPlainObject, quote } from '../../errors/describe.js';
import { ModelError } from '../../errors/errors.js';
import { emptyArray, emptyOf } from '../../plan/collections.js';
import type { ValuePlan } from '../../plan/plan.js';
import * as runtime from '../../precompiled/index.js';
import { cached } from '../../types/cache.js';
import { constant, matcherOf, type Codec } from '../../types/codec.js';
import { DateRemainder } from '../../types/date-remainder.js';
import { recipes } from '../../types/recipes.js';
import { isNative } from '../../types/source-text.js';
import { Identifiers } from './identifiers.js';
import { bracketed } from './layout.js';

const RUNTIME_NAMES = new Map<unknown, string>(
  Object.entries(runtime).map(([name, value]) => [value, name]),
);

/** The parts of plans that only schemas, JSON and the planner read. */
const UNUSED = new Set('typeName variant enum'.split(' '));

/** What the whole of a module shares. */
export class ModuleScope {
  readonly identifiers = new Identifiers();
  readonly imports = new Set(['precompiledModel']);
  /** The names of the values that depend on no class, by the source that makes them. */
  readonly constants = new Map<string, string>();
}

export function cannotCompile(subject: string, reason: string): never {
  throw new ModelError('INVALID_MODEL', `Cannot compile ${subject}: ${reason}`);
}

const nameOfCodec = ({ protoType }: Codec): string =>
  protoType.replace(/^.*\.(.)/, (_, first: string) => first.toLowerCase());

/** Such as `int32` or `stringList`. */
export function nameOfPlan(plan: ValuePlan): string {
  if (plan.kind === 'list') return `${nameOfPlan(plan.item)}List`;
  return 'codec' in plan ? nameOfCodec(plan.codec) : plan.kind;
}

/** Writes the source that makes a value of a plan again. */
export class ValuePrinter {
  /** How often a value was found in scope. */
  private knownCount = 0;

  /** @param known Gives the source of the values that are in scope already. */
  constructor(
    private readonly module: ModuleScope,
    private readonly subject: string,
    private readonly known: (value: unknown) => string | undefined,
  ) {}

  print(value: unknown): string {
    if (typeof value === 'string') return quote(value);
    // A literal would need a target of ES2020, which some templates do not have.
    if (typeof value === 'bigint') return `BigInt("${value}")`;
    if (Object(value) !== value && typeof value !== 'symbol')
      return Object.is(value, -0) ? '-0' : `${value}`;
    const name = RUNTIME_NAMES.get(value);
    if (name) return (this.module.imports.add(name), name);
    const known = this.known(value);
    if (known) this.knownCount++;
    return known ?? this.build(value as object);
  }

  call(factory: unknown, ...args: unknown[]): string {
    while (args.length > 0 && args.at(-1) === undefined) args.pop();
    return `${this.print(factory)}(${args.map((each) => this.print(each)).join(', ')})`;
  }

  /**
   * Makes a constant of the module of what needs nothing from the scope. So a codec warms up once.
   */
  sharing(wish: string, print: () => string): string {
    const before = this.knownCount;
    const source = print();
    if (this.knownCount > before) return source;
    const { constants, identifiers } = this.module;
    return cached(constants, source, () => identifiers.claim(wish));
  }

  properties(entries: readonly [string, unknown][]): string[] {
    return entries.map(([key, part]) => {
      const isPlain = isIdentifier(key) && key !== '__proto__';
      return `${isPlain ? key : `[${quote(key)}]`}: ${this.print(part)}`;
    });
  }

  private build(value: object): string {
    const recipe = recipes.get(value);
    if (recipe) {
      const [factory, first] = recipe;
      // These factories would bring in the code for dates, bytes and every other collection.
      if (factory === constant && Object(first) !== first) return `() => ${this.print(first)}`;
      if (factory === emptyOf && first === 'array') return this.print(emptyArray);
      const print = (): string => this.call(...recipe);
      if (factory === matcherOf)
        return this.sharing(`${nameOfCodec(first as Codec)}IsOmitted`, print);
      return 'protoType' in value ? this.sharing(nameOfCodec(value as Codec), print) : print();
    }
    if (Array.isArray(value)) {
      const print = (): string =>
        bracketed(
          '[',
          value.map((item) => this.print(item)),
          ']',
        );
      // Each case of a union has the names of them all.
      return typeof value[1] === 'string' ? this.sharing('names', print) : print();
    }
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
    // Any other object is the user's, such as the names of an enum, and is needed whole.
    if (typeof value.kind !== 'string')
      return bracketed('{', this.properties(Object.entries(value)), '}');
    const needed = Object.entries(value).filter(
      ([key, part]) =>
        !UNUSED.has(key) && part !== undefined && (part !== false || key === 'group'),
    );
    return this.sharing(`${nameOfPlan(value as unknown as ValuePlan)}Value`, () =>
      bracketed('{', this.properties(needed), '}'),
    );
  }
}
