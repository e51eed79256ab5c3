import { RuntimeTypeModel, type ModelOptions } from 'protocontract';

export const BACK_ENDS = ['generated', 'composed'] as const;

/** Runs a suite once for each back end. `createModel` makes fresh models that use it. */
export function describeBackEnds(
  title: string,
  suite: (createModel: (options?: ModelOptions) => RuntimeTypeModel, compile: string) => void,
) {
  describe.each(BACK_ENDS)(`${title} (%s)`, (compile) => {
    suite((options) => RuntimeTypeModel.create({ ...options, compile }), compile);
  });
}
