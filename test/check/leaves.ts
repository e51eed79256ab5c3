import {
  asNumber,
  asString,
  asTicks,
  DataFormat,
  type MemberOptions,
  type TypeExpression,
} from '../../src';

/** A type with no parts, with values from the edges of its range. */
export interface Leaf {
  readonly name: string;
  readonly type: TypeExpression;
  readonly options?: MemberOptions;
  readonly samples: readonly unknown[];
  readonly packs?: boolean;
  /** What the value means, whatever its JavaScript form. */
  meaning(value: unknown): string;
}

const EDGES = [
  0n,
  1n,
  -1n,
  300n,
  2n ** 31n - 1n,
  -(2n ** 31n),
  2n ** 32n - 1n,
  2n ** 53n - 1n,
  1n - 2n ** 53n,
  2n ** 63n - 1n,
  -(2n ** 63n),
  2n ** 64n - 1n,
];

const integers = ['int', 'uint', 'sint', 'fixed', 'sfixed'].flatMap((kind): Leaf[] => {
  const fit = /^[is]/.test(kind) ? BigInt.asIntN : BigInt.asUintN;
  const within = (bits: number) => EDGES.filter((edge) => fit(bits, edge) === edge);
  const wide = `${kind}64` as 'int64';
  const common = { packs: true, meaning: (value: unknown) => `integer ${value}` };
  const safe = within(64).map(Number).filter(Number.isSafeInteger);
  return [
    { ...common, name: `${kind}32`, type: `${kind}32` as 'int32', samples: within(32).map(Number) },
    { ...common, name: wide, type: wide, samples: within(64) },
    { ...common, name: `${wide} asNumber`, type: asNumber(wide), samples: safe },
    { ...common, name: `${wide} asString`, type: asString(wide), samples: within(64).map(String) },
  ];
});

const plain = (name: string, samples: unknown[], options?: MemberOptions): Leaf => ({
  name: `${name} ${JSON.stringify(options ?? {})}`,
  type: name as 'string',
  options,
  samples,
  packs: /^(bool|float|double)$/.test(name),
  meaning: (value) => `${name === 'float' ? 'double' : name} ${value}`,
});

const FIXED = { dataFormat: DataFormat.FixedSize };
const EPOCH_TICKS = 621_355_968_000_000_000n;
const GUIDS = ['00000000-0000-0000-0000-000000000000', '00112233-4455-6677-8899-aabbccddeeff'];

const times = [{}, FIXED, { compatibilityLevel: 240 as const }].flatMap((options): Leaf[] => {
  const dates = [0, 86_400_000, 1_700_000_000_123].map((ms) => new Date(ms));
  const ticksOf = (date: unknown) => BigInt((date as Date).getTime()) * 10_000n + EPOCH_TICKS;
  const ofTicks = (name: 'datetime' | 'timespan', samples: bigint[]): Leaf => {
    const leaf = plain(name, samples, options);
    return { ...leaf, name: `${leaf.name} asTicks`, type: asTicks(name) };
  };
  return [
    { ...plain('datetime', dates, options), meaning: (date) => `datetime ${ticksOf(date)}` },
    ofTicks('datetime', dates.map(ticksOf)),
    {
      ...plain('timespan', [0, 1500, -86_400_000], options),
      meaning: (ms) => `timespan ${BigInt(Math.round((ms as number) * 10_000))}`,
    },
    ofTicks('timespan', [0n, 15_000_000n, 2n ** 62n + 1n]),
  ];
});

export const LEAVES: readonly Leaf[] = [
  ...integers,
  ...times,
  plain('bool', [false, true]),
  plain('float', [0, 1.5, Math.fround(0.1)]),
  plain('double', [0, 1.5, 0.1, 1e300]),
  plain('string', ['', 'text']),
  plain('bytes', [Buffer.of(), Buffer.of(1, 255)]),
  plain('guid', GUIDS),
  plain('guid', GUIDS, { compatibilityLevel: 300 }),
  plain('guid', GUIDS, { compatibilityLevel: 300, ...FIXED }),
  plain('decimal', ['0', '-1.25']),
  plain('decimal', ['0', '-1.25'], { compatibilityLevel: 300 }),
  plain('dateonly', ['0001-01-01', '2024-02-29']),
  plain('timeonly', ['00:00:00', '23:59:59.5']),
];
