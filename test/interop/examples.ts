import { twins } from './twins';
import { nameOf } from './twins/twin';

/** Every named value of every twin. */
export const examples = twins.flatMap((twin) =>
  Object.entries(twin.examples).map(([name, value]) => ({
    name: `${nameOf(twin)}: ${name}`,
    twin,
    value,
  })),
);
