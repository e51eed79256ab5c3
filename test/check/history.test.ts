// Random histories of contracts, with each verdict held against what the serializer does.
// SEEDS=1000 runs more of them, and SEED gives the first.
import { compareLocks, isUnsafe, lineOf } from '../../src/cli/check';
import { seededRandom } from '../support/random';
import { throughFile } from './contracts';
import { alterationOf, type Stored } from './history/alteration';
import { Author } from './history/author';
import { versionOf, type Version } from './history/versions';

/** The changes that the rules call unsafe even where every value survives, since its meaning may not. */
const CHANGES_OF_MEANING = [
  'rename a class and a member',
  'take another class',
  'swap two classes',
];

/**
 * A reused number is refused even where another wire type happens to be skipped, and no sample of a
 * time is finer than a tick.
 */
const NEEDS_NO_VALUE = /reuses field|as nanoseconds.*would be rounded/;

const [FIRST_SEED, SEEDS] = [Number(process.env.SEED ?? 1), Number(process.env.SEEDS ?? 8)];

/** One message of each class, or of each that is exported. */
function write(author: Author, version: Version, onlyExported: boolean): Stored[] {
  const { spec, model, classes } = version;
  return spec.classes
    .filter(({ isPrivate }) => !isPrivate || !onlyExported)
    .map(({ id }) => {
      const bytes = model.serialize(author.object(version, id));
      return { version, id, bytes, value: model.deserialize(classes[`K${id}`], bytes) };
    });
}

/** Whether any of the writers has a value that the reader gets wrong. */
function hasWitness(
  author: Author,
  writers: Version[],
  reader: Version,
  isOlder: boolean,
): boolean {
  for (let round = 0; round < 300; round++) {
    const stored = write(
      author,
      writers.at(-1 - (round % 2 && (round >> 1) % writers.length))!,
      false,
    );
    if (stored.some((each) => alterationOf(each, reader, isOlder))) return true;
  }
  return false;
}

test('a safe change alters no value, and an unsafe one alters some value or a meaning', () => {
  const counts = { safe: 0, unsafe: 0, safeForward: 0, unsafeForward: 0 };
  const wrong: string[] = [];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
    const author = new Author(seededRandom(seed));
    const versions = [author.first()];
    const sample = (version: Version) => [1, 2, 3].flatMap(() => write(author, version, true));
    const stored = sample(versions[0]);
    let lock = throughFile(versions[0].lock);
    for (let step = 0; step < 20; step++) {
      const last = versions.at(-1)!;
      const [spec, change] = author.change(last.spec);
      const next = JSON.stringify(spec) === JSON.stringify(last.spec) ? undefined : versionOf(spec);
      if (!next) continue;

      /** Holds the verdict against the values, and tells whether it is "safe". */
      const judge = (forward: boolean, messages: Stored[], writers: Version[], reader: Version) => {
        const unsafe = compareLocks(lock, next.lock, { forward }).changes.filter(isUnsafe);
        const isSafe = unsafe.length === 0;
        const problem = isSafe
          ? messages.map((each) => alterationOf(each, reader, forward)).find(Boolean)
          : !CHANGES_OF_MEANING.includes(change) &&
            !unsafe.some((each) => NEEDS_NO_VALUE.test(each.what)) &&
            !hasWitness(author, writers, reader, forward) &&
            `no value shows that ${lineOf(unsafe[0])}`;
        if (problem)
          wrong.push(`seed ${seed}, step ${step}, ${change}, forward ${forward}: ${problem}`);
        counts[`${isSafe ? 'safe' : 'unsafe'}${forward ? 'Forward' : ''}`]++;
        return isSafe && !problem;
      };
      if (!judge(false, stored, versions, next)) continue;
      const fresh = sample(next);
      judge(true, fresh, [next], last);
      stored.push(...fresh);
      versions.push(next);
      lock = throughFile(compareLocks(lock, next.lock).lock);
      const again = compareLocks(lock, next.lock, { forward: true, names: true });
      expect([again.changes, throughFile(again.lock)]).toEqual([[], lock]);
    }
  }
  expect(wrong).toEqual([]);
  expect(counts.safe).toBeGreaterThan(SEEDS * 4);
  expect(counts.unsafe).toBeGreaterThan(SEEDS * 2);
  expect(counts.safeForward).toBeGreaterThan(SEEDS * 3);
  expect(counts.unsafeForward).toBeGreaterThan(SEEDS / 2);
});
