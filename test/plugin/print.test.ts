// What the printer does for descriptions that no .proto file gives.
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import {
  printModules,
  type ClassDescription,
  type EnumDescription,
  type ModuleDescription,
  type Style,
} from '../../src/cli/print';
import { toHex } from '../support/bytes';
import { load, Workspace } from './workspace';

const workspace = new Workspace();
afterAll(() => workspace.remove());

const at = (module: string, identifier: string) => ({ module, identifier });
const [shape, circle] = [at('a', 'Shape'), at('sub/b', 'Shape')];
const [left, right] = [at('left', 'Left'), at('right', 'Right')];
const int32 = { kind: 'named', name: 'int32' } as const;
const wide: EnumDescription = {
  kind: 'enum',
  ...at('a', 'Wide'),
  name: 'Wide',
  underlying: 'int64',
  isFlags: true,
  values: [{ identifier: 'Far', value: 2n ** 40n + 1n }],
};

const classOf = (reference, more: Partial<ClassDescription>): ClassDescription => ({
  kind: 'class',
  options: {},
  includes: [],
  members: [],
  ...reference,
  ...more,
});
const holding = (target) => ({
  members: [
    { property: 'other', number: 1, type: { kind: 'class', target } as const, options: {} },
  ],
});
const moduleOf = (path: string, ...declarations): ModuleDescription => ({
  path,
  banner: 'A',
  declarations,
});

const modules = [
  moduleOf(
    'a',
    wide,
    classOf(shape, {
      options: { isAbstract: true },
      includes: [{ number: 9, target: circle }],
      members: [{ property: 'id', number: 1, type: int32, options: {}, initial: 0 }],
    }),
  ),
  moduleOf(
    'sub/b',
    classOf(circle, {
      base: shape,
      members: [
        {
          property: 'wide',
          number: 1,
          type: { kind: 'enum', target: wide },
          options: {},
          initial: 2n ** 40n + 1n,
        },
        { property: 'size', number: 2, type: int32, options: {}, initial: 0 },
        { property: 'sizeSpecified', type: { kind: 'named', name: 'bool' }, initial: true },
        {
          property: 'tags',
          number: 3,
          type: { kind: 'set', item: int32 },
          options: { nullWrappedValue: true },
          initial: [],
        },
        {
          property: 'pair',
          number: 4,
          type: { kind: 'tuple', items: [int32, int32] },
          options: {},
        },
      ],
    }),
  ),
  moduleOf('left', classOf(left, holding(right))),
  moduleOf('right', classOf(right, holding(left))),
  { ...moduleOf('index'), reExports: [{ target: shape }, { target: circle, as: 'Circle' }] },
];

function print(style: Partial<Style>, convert = (content: string) => content): string {
  const folder = mkdtempSync(join(workspace.folder, 'printed-'));
  const whole = { importExtension: 'js', int64: 'bigint', syntax: 'decorators', ...style } as const;
  for (const { name, content } of printModules(modules, whole)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), name.endsWith('.js') ? convert(content) : content);
  }
  return folder;
}

describe.each([
  ['decorators', () => workspace.compile(print({}), 'metadata')],
  ['erasable syntax', () => workspace.compile(print({ syntax: 'erasable' }), 'erasable')],
  ['JavaScript', () => print({ syntax: 'js' }, (js) => transformSync(js, { format: 'cjs' }).code)],
])('%s', (_, build) => {
  let out: string;
  beforeAll(() => {
    out = build();
  }, 180_000);

  test.each([
    ['a', 'left'],
    ['sub/b', 'right'],
  ])('loads from %s and %s on', (...first) => {
    jest.isolateModules(() => {
      for (const name of first) load(out, name);
      const { Serializer } = jest.requireActual('protocontract');
      const { Circle, Shape } = load(out, 'index');
      expect(new Circle()).toBeInstanceOf(Shape);
      expect(toHex(Serializer.serialize(new Circle()))).toBe('4a 09 08 81 80 80 80 80 20 10 00');
      const { Left } = load(out, 'left');
      expect(toHex(Serializer.for(Left).serialize({ other: { other: {} } }))).toBe('0a 02 0a 00');
    });
  });
});
