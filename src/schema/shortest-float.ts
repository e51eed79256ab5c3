/** Nine digits tell any two floats apart. */
const MAX_DIGITS = 9;

/**
 * The double with the fewest digits that is the same float: 0.1 for 0.10000000149011612.
 * A number that is no float stays as it is.
 */
export function shortestFloat(float: number): number {
  for (let digits = 1; digits <= MAX_DIGITS; digits++) {
    const rounded = +float.toPrecision(digits);
    if (Object.is(Math.fround(rounded), float)) return rounded;
  }
  return float;
}
