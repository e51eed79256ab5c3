import { RuntimeTypeModel, type ModelOptions } from 'protocontract';
import { createPrecompiledModel } from './precompiled';

export const BACK_ENDS = ['generated', 'composed'] as const;

/** The back ends, and the generator's source once more as a printed module. */
export const MODES = [...BACK_ENDS, 'precompiled'] as const;
export type Mode = (typeof MODES)[number];

export const createModelIn = (compile: Mode, options?: ModelOptions) =>
  compile === 'precompiled'
    ? createPrecompiledModel(options)
    : RuntimeTypeModel.create({ ...options, compile });

/** Runs a suite once for each mode. `createModel` makes fresh models that use it. */
export function describeBackEnds(
  title: string,
  suite: (createModel: (options?: ModelOptions) => RuntimeTypeModel, compile: string) => void,
) {
  describe.each(MODES)(`${title} (%s)`, (compile) => {
    suite((options) => createModelIn(compile, options), compile);
  });
}
