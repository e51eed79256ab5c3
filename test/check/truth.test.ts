// The verdicts against the serializer itself: what the old contracts wrote is read with the new.
import { compareLocks, isUnsafe } from '../../src/cli/check';
import { build, one, type Member } from './contracts';
import { LEAVES } from './leaves';
import { DIALECTS, unlessRefused } from './history/versions';

describe.each(DIALECTS)('in the dialect %s', (dialect) => {
  test.each([false, true])(
    'a new type is called safe exactly if it is (packed: %s)',
    (isPacked) => {
      const versions = LEAVES.filter(({ packs }) => packs || !isPacked).map((leaf) => {
        const member: Member = [1, [leaf.type], { ...leaf.options, isPacked }];
        const { model, classes, lock } = build(one({ items: member }), { dialect });
        const bytes = model.for(classes.A).serialize({ items: leaf.samples });
        const read = (input: Uint8Array) =>
          unlessRefused(() =>
            (model.deserialize(classes.A, input).items as unknown[]).map(leaf.meaning).join(),
          );
        return { leaf, lock, bytes, read };
      });
      const wrong = versions.flatMap((old) =>
        versions.flatMap((now) => {
          const isCalledSafe = !compareLocks(old.lock, now.lock).changes.some(isUnsafe);
          // Only this dialect has times finer than a tick, and no sample does.
          const mayRound = old.lock.classes.A.fields[1].of!.as === 'nanoseconds' && !isCalledSafe;
          const isSafe = now.read(old.bytes) === old.read(old.bytes);
          return isCalledSafe === isSafe || mayRound
            ? []
            : [`${old.leaf.name} to ${now.leaf.name}: ${isSafe}`];
        }),
      );
      expect(wrong).toEqual([]);
    },
  );
});
