export const ASCII = 'abcdefghijklmnopqrstuvwxyz';

/** Seeded values, so that every run and every library gets the same data. */
export function randomSource(seed) {
  let state = seed;
  const fraction = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const integer = (min, max) => min + Math.floor(fraction() * (max - min + 1));
  const pick = (items) => items[integer(0, items.length - 1)];
  const list = (length, make) => Array.from({ length }, (_, index) => make(index));
  const text = (min, max, alphabet = ASCII) => {
    const characters = [...alphabet];
    return list(integer(min, max), () => pick(characters)).join('');
  };
  return { fraction, integer, pick, list, text };
}
