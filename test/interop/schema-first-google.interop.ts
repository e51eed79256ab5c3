// Google's public schemas, through the plugin and back through getProto. STEP=1 takes them all.
import { googleProtos, withImports } from '../plugin/google-protos';
import { roundTrip } from '../plugin/round-trip';
import { Workspace } from '../plugin/workspace';

const STEP = Number(process.env.STEP ?? 10);
const BATCH = 400;
const sample = googleProtos().filter((_, index) => index % STEP === 0);
const batches = Array.from({ length: Math.ceil(sample.length / BATCH) }, (_, index) =>
  sample.slice(index * BATCH, (index + 1) * BATCH),
);

test('the sample is wide', () => {
  expect(sample.length).toBeGreaterThan(700);
});

test.each(batches.map((batch) => [batch[0], batch]))('from %s on', (_, batch) => {
  const workspace = new Workspace();
  try {
    const { input } = withImports(workspace, batch);
    for (const { name, before, after } of roundTrip(workspace, input, batch)) {
      expect({ [name]: after }).toEqual({ [name]: before });
    }
  } finally {
    workspace.remove();
  }
});
