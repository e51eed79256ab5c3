// Prints what we write and read for every example. Node takes its zone and locale at start-up, so
// zones.interop.ts runs this in a process of its own.
import { examples } from './examples';
import { serializerFor } from './serializers';
import { vectorFinder } from './vectors';

const example = vectorFinder('examples');
const { locale, timeZone } = Intl.DateTimeFormat().resolvedOptions();

const results = examples.map(({ name, twin, value }) => {
  const ours = serializerFor(twin, 'generated');
  return { name, input: ours.readNotation(example(name).bytes!), bytes: ours.write(value) };
});

console.log(JSON.stringify({ locale, timeZone, results }));
