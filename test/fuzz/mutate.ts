import type { Random } from '../support/random';
import { FIELD_NUMBERS } from './contracts';

const EDGES = [0, 1, 2, 0x7f, 0x80, 0xff];

function varint(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...varint(Math.floor(value / 128))];
}

/** Fields that are well-formed, so that they get past the wire and into the codecs. */
function randomFields(random: Random, depth: number): number[] {
  const edge = () => (random(2) ? EDGES[random(EDGES.length)] : random(256));
  const fill = (length: number) => Array.from({ length }, edge);
  return Array.from({ length: random(4) }, () => {
    const number = depth && random(2) ? 1 + random(3) : FIELD_NUMBERS[random(FIELD_NUMBERS.length)];
    const wireType = [0, 0, 1, 5, 2, 2, 2, 3][random(depth < 4 ? 8 : 4)];
    const tag = varint(number * 8 + wireType);
    if (wireType === 0)
      return [
        ...tag,
        ...fill(random(2) * random(10)).map((byte) => byte | 128),
        random(2) ? 1 : random(20),
      ];
    if (wireType === 1 || wireType === 5) return [...tag, ...fill(wireType === 1 ? 8 : 4)];
    const body = random(5) ? randomFields(random, depth + 1) : fill(random(20));
    return [
      ...tag,
      ...(wireType === 2
        ? [...varint(body.length), ...body]
        : [...body, ...varint(number * 8 + 4)]),
    ];
  }).flat();
}

/** One of the valid messages, changed in one to three ways. */
export function mutate(corpus: Uint8Array[], random: Random): Buffer {
  const pick = () => [...corpus[random(corpus.length)]];
  let bytes = random(4) ? pick() : [];
  for (let changes = 1 + random(3); changes--;) {
    const at = random(bytes.length);
    const changeOf = [
      () => (bytes[at] ^= 1 << random(8)),
      () => (bytes[at] = EDGES[random(EDGES.length)]),
      () => (bytes[at] += random(2) ? 1 : 255),
      () => (bytes.length = at),
      () => bytes.splice(at, 1 + random(4)),
      () => bytes.splice(at, 0, random(256)),
      () => bytes.splice(at, 0, ...bytes.slice(at, at + random(30))),
      () => bytes.splice(at, random(2) * bytes.length, ...pick().slice(random(20))),
      () => (bytes = [...bytes, ...pick()]),
      () => (bytes = [...bytes, ...randomFields(random, 0)]),
      () => (bytes = [...randomFields(random, 0), ...bytes]),
    ];
    changeOf[random(changeOf.length)]();
  }
  return Buffer.from(bytes);
}
