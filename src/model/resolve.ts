// What the option `model` means, for every function that takes it.
import { invalidModel } from '../errors/errors.js';
import type { Rule } from '../plan/validate.js';
import { cached } from '../types/cache.js';
import type { AnyModel, PrecompiledRoots } from './any-model.js';
import { DEFAULT_OPTIONS, WIRE_OPTIONS } from './options.js';
import type { Roots } from './roots.js';
import { Serializer } from './runtime-type-model.js';
import { Snapshot } from './snapshot.js';

export const isModel = (value: unknown): value is AnyModel =>
  typeof (value as Partial<AnyModel> | undefined)?.catalog?.current === 'function';

export const MODEL_RULE: Rule = {
  expected: 'a RuntimeTypeModel or a precompiled model',
  test: isModel,
};

/** The serializers of a model. */
export const rootsOf = (model: AnyModel = Serializer): Roots => model.catalog.current();

const planned = /* @__PURE__ */ new WeakMap<Roots, Snapshot>();

/** The plans of a model. A precompiled one has none, so its classes are planned with its options. */
export function snapshotOf(model?: AnyModel): Snapshot {
  const roots = rootsOf(model);
  if (roots instanceof Snapshot) return roots;
  return cached(planned, roots, () => {
    const { declarationOf, settings } = roots as PrecompiledRoots;
    const options = { ...settings.basis, ...settings.flags, ...settings.limits };
    if (!WIRE_OPTIONS.every((name) => name in options)) {
      const reason = 'it does not record the flags that it was compiled with';
      invalidModel('the precompiled model', `${reason}. Run protocontract compile again`);
    }
    // A program is often precompiled because it must not evaluate code.
    return new Snapshot(declarationOf, { ...DEFAULT_OPTIONS, ...options, compile: 'composed' });
  });
}
