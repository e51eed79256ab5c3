// C# classes, the schema that protobuf-net writes for them, the classes that our plugin generates
// from it, and the same bytes.
import { load, Workspace } from '../plugin/workspace';
import { describeBackEnds } from '../support/back-ends';
import { make } from '../support/people';
import { startProject, type DotnetProgram } from './dotnet';

const NOON = new Date('2020-02-29T12:00:00.005Z');
const workspace = new Workspace();
let program: DotnetProgram;

beforeAll(() => {
  program = startProject('schema-first');
});

afterAll(async () => {
  workspace.remove();
  await program.stop();
});

function ask(...words: string[]) {
  program.writeLine(words.join(' '));
  return program.readLine();
}

/** The values of Samples.cs. */
const samples = {
  Enclosure: ({ Enclosure, Animal, Mammal, Cat, Bird, Diet }) =>
    make(Enclosure, {
      key: '00112233-4455-6677-8899-aabbccddeeff',
      budget: '-1234.50',
      animals: [
        make(Cat, {
          id: 1,
          name: 'Tom',
          diet: Diet.Meat,
          bornAt: NOON,
          gestation: 65 * 86_400_000,
          lives: -9,
          friend: make(Bird, { name: '', bornAt: NOON }),
        }),
        make(Animal, { bornAt: new Date('0001-01-01T00:00:00.000Z') }),
      ],
      loose: [0, -1],
      packed: [7],
      visits: new Map([
        [0, 5],
        [6, 0],
      ]),
      byName: new Map([['m', make(Mammal, { bornAt: NOON })]]),
      feedings: [NOON, new Date('9999-12-31T23:59:59.999Z')],
      area: -(2n ** 63n),
      map: Buffer.alloc(0),
      capacity: 0,
      openedAt: NOON,
      diets: [Diet.Unknown, Diet.Plants],
    }),
  Gate: ({ Gate, Bird }) => make(Gate, { width: 0, floor: 0, guard: make(Bird, { bornAt: NOON }) }),
};

describe.each([
  ['Enclosure', 'Proto3', 'standard'],
  ['Gate', 'Proto2', 'legacy'],
  ['Gate', 'Edition2023', 'metadata'],
] as const)('%s by way of %s, with %s decorators', (name, syntax, decorators) => {
  let classes;
  beforeAll(async () => {
    const schema = JSON.parse(await ask('schema', name, syntax));
    const sources = workspace.generate(workspace.schemas({ 'zoo.proto': schema }));
    classes = load(workspace.compile(sources, decorators), 'zoo');
  });

  test('the hierarchy is back', () => {
    const { Animal, Mammal, Cat, Bird } = classes;
    const bases = [Cat, Mammal, Bird].map((type) => Object.getPrototypeOf(type));
    expect(bases).toEqual([Mammal, Animal, Animal]);
  });

  describeBackEnds('the sample', (createModel) => {
    test('is written as protobuf-net writes it', async () => {
      const hex = createModel().serialize(samples[name](classes)).toString('hex');
      expect(hex).toBe(await ask('sample', name));
      expect(await ask('rewrite', name, hex)).toBe(hex);
    });

    test('is read from what protobuf-net writes', async () => {
      const bytes = Buffer.from(await ask('sample', name), 'hex');
      expect(createModel().deserialize(classes[name], bytes)).toStrictEqual(samples[name](classes));
    });
  });
});
