// Random contracts with random values. Each member keeps one habit for all its values, such as
// "always two items", since an estimate that is wrong for one kind of value must not average out.
import {
  asName,
  asNumber,
  asString,
  asTicks,
  DataFormat,
  enumOf,
  mapOf,
  recordOf,
  setOf,
  tupleOf,
} from 'protocontract';
import { jsonValue } from 'protocontract/json';
import type { Random } from '../../test/support/random';

/** A member's type and options, and a source of its values. */
export interface Kind {
  label: string;
  type: unknown;
  options?: object;
  make: () => unknown;
  /** Present for a contract. */
  members?: Kind[];
}

export const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));

export class RandomContracts {
  /** Counts the values made so far, and makes each one differ from the others. */
  made = 0;

  constructor(
    private readonly random: Random,
    private readonly model,
  ) {}

  /** A class with members called m1, m2 and so on. */
  contract(depth = 2): Kind {
    const { random, model } = this;
    const first = this.member(depth);
    const members =
      random(5) === 0
        ? times(this.oneOf([5, 20, 130]), () => first)
        : [first, ...times(random(4), () => this.member(depth))];
    const [habit, initialize] = this.oneOf(Object.entries(CONSTRUCTORS));
    const type = class {
      constructor() {
        initialize(this, members.length);
      }
    };
    const meta = model.add(type, true, { name: `Class${this.made++}` });
    members.forEach((each, at) => meta.add(at + 1, `m${at + 1}`, each.type, each.options));
    const union = random(4) === 0 ? this.double() : undefined;
    if (union) meta.addOneof('choice', { one: [900, union.type], other: [901, 'string'] });
    const percentSet = this.oneOf([0, 30, 100, 100, 100]);
    const labels =
      members[1] === first
        ? `${members.length} of ${first.label}`
        : members.map((each) => each.label).join(', ');
    return {
      label: `{${labels}; ${percentSet}% set, ${habit}${union ? ', a union' : ''}}`,
      type,
      members,
      make: () => {
        const value = new type();
        this.made += members.length;
        members.forEach((each, at) => {
          if (random(100) < percentSet) value[`m${at + 1}`] = each.make();
        });
        if (union) value['choice'] = { case: 'one', value: union.make() };
        return value;
      },
    };
  }

  private oneOf<T>(choices: readonly T[]): T {
    return choices[this.random(choices.length)];
  }

  private member(depth: number): Kind {
    const item = this.item(depth);
    const count = this.oneOf([0, 1, 1, 2, 5, 17, 33, 130]);
    const items = (make = item.make) => times(count, () => (this.made++, make()));
    const of = (name: string, type: unknown, make: () => unknown, options = {}): Kind => ({
      label: `${name} of ${count} ${item.label}`,
      type,
      make,
      options: { ...item.options, ...options },
    });
    const entries = (key: Kind) => items(() => [key.make(), item.make()]) as [string, unknown][];
    return this.oneOf<() => Kind>([
      () => item,
      () => item,
      () => item,
      () => of('list', [item.type], items),
      () => of('list', [item.type], items),
      () => of('Set', setOf(item.type as never), () => new Set(items())),
      () => {
        const key = this.oneOf([this.text(), this.integer(), this.bigint()]);
        const type = mapOf(key.type as never, item.type as never);
        return of(`Map by ${key.label}`, type, () => new Map(entries(key)));
      },
      () => {
        const key = this.key();
        const make = () => Object.fromEntries(entries(key));
        return of(`record by ${key.label}`, recordOf(item.type as never), make);
      },
      () => {
        const number = this.oneOf([this.integer(), this.bigint(), this.double()]);
        const options = this.oneOf([{ isPacked: true }, { nullWrappedValue: true }]);
        const label = `${Object.keys(options)} list of ${count} ${number.label}`;
        return { label, type: [number.type], options, make: () => items(number.make) };
      },
      () => {
        const type = this.oneOf([Int16Array, Float64Array]);
        const options = { isPacked: this.random(2) === 0 };
        const make = () => new type(items(() => 1) as number[]);
        return {
          label: `${type.name} of ${count}, packed ${options.isPacked}`,
          type,
          options,
          make,
        };
      },
    ])();
  }

  private item(depth: number): Kind {
    if (depth > 0 && this.random(4) === 0) {
      const group = this.random(4) === 0 ? { dataFormat: DataFormat.Group } : {};
      return { ...this.contract(depth - 1), options: group };
    }
    const next = () => this.made++;
    const leaf = (label: string, make: () => unknown, type: unknown = label): Kind => {
      const compatibilityLevel = this.oneOf([200, 300]);
      return {
        label: `${label}@${compatibilityLevel}`,
        type,
        make,
        options: { compatibilityLevel },
      };
    };
    const size = this.oneOf([0, 2, 70, 600, 5000]);
    const Colours = { Red: 0, Green: 1 };
    return this.oneOf<() => Kind>([
      () => this.text(),
      () => this.text(),
      () => this.integer(),
      () => this.bigint(),
      () => this.double(),
      () => this.json(2),
      () => leaf('bool', () => true),
      () => leaf('enum', () => 1, enumOf(Colours)),
      () => leaf('enum as a name', () => 'Green', asName(Colours)),
      () => leaf(`${size} bytes`, () => ((this.made += size >> 5), new Uint8Array(size)), 'bytes'),
      () => leaf('int64 as a number', () => 2 ** 40 + next(), asNumber('int64')),
      () => leaf('int64 as text', () => `${size ** 4 + next()}`, asString('int64')),
      () => leaf('datetime', () => new Date(1.7e12 + next())),
      () => leaf('ticks', () => 638n * 10n ** 15n + BigInt(next()), asTicks('datetime')),
      () => leaf('timespan', () => next() + 0.5),
      () => leaf('dateonly', () => new Date(864e5 * (next() % 1e5)).toISOString().slice(0, 10)),
      () => leaf('timeonly', () => `10:11:12.${(next() % 1e6) * 10 + 1}`),
      () => leaf('guid', () => `${`${next()}`.padStart(8, '0')}-1111-2222-3333-444455556666`),
      () => leaf('decimal', () => `${size ** 4 + next()}.25`),
      () => leaf('object', this.oneOf([this.text(), this.double(), this.bigint()]).make),
      () => leaf('tuple', () => [next(), next() + 0.5], tupleOf(['int32', 'double'])),
    ])();
  }

  private text(): Kind {
    const length = this.oneOf([1, 4, 12, 13, 40, 600]);
    const last = this.oneOf(['z', 'z', 'z', 'é', '€', '\n']);
    const make = () =>
      (this.made += 1 + (length >> 5)).toString(36).padStart(length - 1, 'w') + last;
    return { label: `text of ${length} with ${JSON.stringify(last)}`, type: 'string', make };
  }

  private integer(): Kind {
    const [type, least] = this.oneOf([
      ['int32', 0],
      ['sint32', -2e9],
      ['uint32', 3e9],
    ] as const);
    return { label: type, type, make: () => least + this.made++ };
  }

  private bigint(): Kind {
    const least = this.oneOf([0n, 2n ** 62n]);
    return { label: `int64 from ${least}`, type: 'int64', make: () => least + BigInt(this.made++) };
  }

  private double(): Kind {
    const type = this.oneOf(['double', 'float']);
    return { label: type, type, make: () => this.made++ + 0.5 };
  }

  /** An engine gives objects with the same keys one hidden class, and integer keys an array. */
  private key(): Kind {
    const { random } = this;
    let turn = 0;
    const [label, make] = this.oneOf<[string, () => string]>([
      ['new keys', () => `k${this.made++}`],
      ['keys in turn', () => `k${turn++ % 130}`],
      ['shuffled keys', () => `k${random(200)}`],
      ['mostly the same keys', () => (random(20) ? `k${turn++ % 130}` : `n${this.made++}`)],
      ['small integers', () => `${random(40)}`],
      ['large integers', () => `${1000 + random(1e6)}`],
    ]);
    return { label, type: 'string', make };
  }

  private json(depth: number): Kind {
    const inner =
      depth > 0 && this.random(2)
        ? this.json(depth - 1)
        : this.oneOf([this.text(), this.integer(), this.double()]);
    const count = this.oneOf(depth === 2 ? [0, 1, 5, 20, 130] : [0, 1, 3]);
    const key = this.random(3) ? this.key() : undefined;
    const make = () => {
      this.made++;
      if (!key) return times(count, inner.make);
      return Object.fromEntries(times(count, () => [key.make(), inner.make()]));
    };
    return {
      label: `JSON ${key?.label ?? 'array'} of ${count} ${inner.label}`,
      type: jsonValue,
      make,
    };
  }
}

const CONSTRUCTORS: Record<string, (instance: object, memberCount: number) => void> = {
  'no fields': () => {},
  // Class fields are defined so. Many assignments to computed keys would give a table instead.
  'declared fields': (instance, memberCount) => {
    for (let at = 1; at <= memberCount; at++) {
      Object.defineProperty(instance, `m${at}`, {
        writable: true,
        enumerable: true,
        configurable: true,
      });
    }
  },
  'other fields': (instance) => {
    Object.assign(instance, { cache: new Map(), history: [new Date()], handler: () => instance });
  },
};
