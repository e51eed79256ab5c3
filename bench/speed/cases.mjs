import { manyContracts } from './many-contracts.mjs';
import { ASCII, randomSource } from './random.mjs';

export const FIFTY = manyContracts(50);

const WORLD = 'aeio nt éüñßдомикαβγ日本語中文😀';
const PROSE = `${ASCII}     `;

const userOf = (random) => ({
  id: random.integer(1, 1_000_000),
  name: random.text(8, 14),
  email: `${random.text(6, 10)}@example.com`,
  active: true,
});

export function orderBookOf(count) {
  const random = randomSource(3);
  const cents = (max) => random.integer(1, max) / 100;
  const orders = random.list(count, (index) => ({
    id: 10_000 + index,
    customer: random.text(5, 5),
    employee: random.integer(1, 9),
    placed: random.integer(1_700_000_000, 1_800_000_000),
    freight: cents(50_000),
    // As in real addresses, some of the text is not ASCII.
    name: random.text(10, 30, index % 5 === 0 ? `${PROSE}éü` : PROSE),
    address: random.text(12, 36, PROSE),
    city: random.text(4, 12),
    country: random.text(2, 10),
    lines: random.list(random.integer(1, 5), () => ({
      product: random.integer(1, 500),
      price: cents(20_000),
      quantity: random.integer(1, 100),
      discount: random.pick([0.0625, 0.125, 0.25]),
    })),
  }));
  return { orders };
}

/**
 * Each row has the number of its case and its messages, as pairs of a type name and a value.
 * A row without a number is shown, but counts towards no mean.
 * `classes` makes the subtypes, which a plain object cannot name.
 */
export function casesOf(classes) {
  const random = randomSource(1);
  const row = (group, name, type, value) => ({ group, name, messages: [[type, value]] });
  const rows = (group, name, type, count, make) => ({
    group,
    name,
    messages: random.list(count, () => [type, make()]),
  });
  const bigint = (bits) => BigInt(random.integer(1, 2 ** bits));
  const texts = (name, count, min, max, alphabet) =>
    row(5, name, 'Texts', { texts: random.list(count, () => random.text(min, max, alphabet)) });
  const events = [
    ['Click', () => ({ x: random.integer(1, 2000), y: random.integer(1, 1000) })],
    ['Purchase', () => ({ sku: random.text(8, 8), amount: random.integer(1, 9999) / 100 })],
    ['Search', () => ({ query: random.text(4, 24, PROSE) })],
    ['Scroll', () => ({ distance: -random.integer(1, 500) })],
    ['Logout', () => ({ expired: true })],
  ];
  const size = () => random.integer(1, 2000);
  const shapes = [
    ['Circle', () => ({ radius: size() / 7 })],
    ['Rectangle', () => ({ width: size(), height: size() })],
  ];
  return [
    rows(1, 'small messages', 'User', 1000, () => userOf(random)),
    rows(2, 'nested messages', 'Telemetry', 1000, () => ({
      time: 1_760_000_000_000_000n + bigint(40),
      drift: -bigint(12),
      temperature: random.integer(1, 160) / 4,
      alarm: true,
      sensor: {
        serial: bigint(47),
        calibrated: true,
        quality: random.integer(1, 2),
        position: {
          latitude: random.fraction() * 90,
          longitude: random.fraction() * 180,
          altitude: random.integer(1, 4000) / 4,
        },
      },
    })),
    row(3, 'order book', 'OrderBook', orderBookOf(800)),
    row(4, 'one long packed list', 'Series', {
      values: random.list(
        50_000,
        () => random.integer(-1, 1) * random.integer(1, 2 ** random.integer(1, 20)) + 0,
      ),
    }),
    row(4, 'short packed lists', 'Tile', {
      features: random.list(10_000, (index) => ({
        id: index + 1,
        tags: random.list(2 * random.integer(1, 4), () => random.integer(0, 60)),
        geometry: random.list(random.integer(3, 40), () =>
          random.integer(0, random.pick([100, 100, 4096])),
        ),
      })),
    }),
    texts('short ASCII text', 5000, 3, 30, PROSE),
    texts('long ASCII text', 40, 200, 4000, PROSE),
    texts('short non-ASCII text', 5000, 3, 30, WORLD),
    texts('long non-ASCII text', 40, 200, 4000, WORLD),
    row(6, 'maps', 'Directory', {
      counts: new Map(random.list(200, () => [random.text(5, 14), random.integer(1, 100_000)])),
      users: new Map(random.list(100, () => [random.integer(1, 1_000_000), userOf(random)])),
    }),
    row(7, 'five mixed subtypes', 'Journal', {
      events: random.list(1000, (index) => {
        const [name, make] = random.pick(events);
        const common = { time: 1_700_000_000 + index, user: random.integer(1, 50_000) };
        return Object.assign(new classes[name](), common, make());
      }),
    }),
    { group: 8, name: 'fifty contracts', messages: FIFTY.values },
    {
      group: 9,
      name: '10,000 frames',
      isFramed: true,
      messages: random.list(10_000, () => ['User', userOf(random)]),
    },
    rows(10, 'two subtypes', 'Drawing', 20, () => ({
      shapes: random.list(500, () => {
        const [name, make] = random.pick(shapes);
        return Object.assign(new classes[name](), { x: size(), y: size() }, make());
      }),
    })),
    row(11, 'long lists of int64', 'Readings', {
      times: random.list(20_000, (index) => 1_760_000_000_000n + BigInt(index * 1000) + bigint(9)),
      counters: random.list(20_000, () => bigint(random.integer(1, 52))),
    }),
    row(12, 'tiny messages', 'Path', {
      points: random.list(20_000, () => ({ x: size(), y: -size() })),
    }),
    row(undefined, 'packed doubles', 'Samples', { values: random.list(2000, random.fraction) }),
    // Map formats store each coordinate as its distance from the one before.
    row(undefined, 'long lists of sint64', 'Track', {
      steps: random.list(
        40_000,
        () => bigint(random.pick([2, 9, 12, 14, 20])) * random.pick([1n, -1n]),
      ),
    }),
  ];
}
