import fc from 'fast-check';
import { ProtoContract, ProtoMember, surrogate } from 'protocontract';
import { dateTime } from './built-ins';
import { anyDouble, bool, bytes, int, long, string } from './scalars';
import { type Twin, instances, make } from './twin';

@ProtoContract()
class Channels {
  @ProtoMember(1, 'int32') red = 0;
  @ProtoMember(2, 'int32') green = 0;
  @ProtoMember(3, 'int32') blue = 0;
}

@ProtoContract({
  surrogate: surrogate(Channels, {
    toWire: ({ rgb }: Colour) => ({ red: rgb >> 16, green: (rgb >> 8) & 255, blue: rgb & 255 }),
    fromWire: ({ red, green, blue }): Colour =>
      make(Colour, { rgb: (red << 16) | (green << 8) | blue }),
  }),
})
class Colour {
  rgb = 0;
}

class Percent {
  points = 0;
}

export const colour: Twin = {
  csharp: 'Colour',
  type: Colour,
  arbitrary: instances(Colour, { rgb: fc.nat(0xffffff) }),
  examples: { black: new Colour(), orange: make(Colour, { rgb: 0xff8000 }) },
};

export const percent: Twin = {
  csharp: 'Percent',
  type: surrogate('int32', {
    toWire: ({ points }: Percent) => points,
    fromWire: (points) => make(Percent, { points }),
  }),
  arbitrary: instances(Percent, { points: int.arbitrary }),
  examples: { zero: new Percent(), half: make(Percent, { points: 50 }) },
  needsV3: true,
};

export const uri: Twin = {
  csharp: 'Uri',
  type: surrogate('string', { toWire: (url: URL) => url.href, fromWire: (href) => new URL(href) }),
  arbitrary: fc.nat().map((page) => new URL(`https://example.com/${page}`)),
  examples: { escaped: new URL('https://example.com/a%20b?c=d#e') },
};

export const boxed: Twin = {
  csharp: 'Boxed',
  type: 'object',
  arbitrary: fc.oneof(
    fc.constant(null),
    ...[int, string, bytes, anyDouble, bool, long, dateTime].map(({ arbitrary }) => arbitrary),
  ),
  examples: {
    null: null,
    zero: 0,
    negative: -1,
    'too wide for int32': 2 ** 31,
    fraction: 0.5,
    '-0': -0,
    'empty string': '',
    bytes: Uint8Array.of(1),
    false: false,
    bigint: 0n,
    date: new Date(86_400_000),
  },
};
