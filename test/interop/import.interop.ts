import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fromBinary, toBinary } from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { create, Serializer } from 'protocontract';
import { createClient } from 'protocontract/grpc';
import { createClient as createWebClient } from 'protocontract/grpc-web';
import { wireNameOf } from '../../src/service/service';
import { cached } from '../../src/types/cache';
import { connect } from '../grpc/loopback';
import { load, Workspace } from '../plugin/workspace';
import { describeBackEnds } from '../support/back-ends';
import { buf } from '../support/buf';
import { fromHex, toHex } from '../support/bytes';
import { ROOT } from '../support/root';
import { collect } from '../support/streams';
import { buildProject, startProject } from './dotnet';
import { Installed } from './import/installed';

const SHOP_PROJECT = join(__dirname, 'import/shop/Shop.csproj');
const SHOP = join(__dirname, 'import/shop/bin/Debug/net10.0/Shop.dll');
const SOUND = ['--namespace', 'Shop', '--configure', 'Setup.Configure'];

let workspace: Workspace;
let installed: Installed;
let packageFiles: Record<string, string>;
let shop: ReturnType<Installed['run']>;

const importTo = (out: string, input: string, ...args: string[]) =>
  installed.run('import', input, '--out', out, ...args);

const compiled = new Map<string, string>();

const compile = (out: string, dialect: Parameters<Workspace['compile']>[1] = 'standard') =>
  cached(compiled, `${out} ${dialect}`, () => workspace.compile(join(installed.app, out), dialect));

function expectVerified({ code, out, err }: typeof shop, contracts: number) {
  expect(out + err).toMatch(new RegExp(` of ${contracts} contracts?: 0 differences\\.`));
  expect(err).not.toContain('Left out');
  expect(code).toBe(0);
}

/** The contracts whose values arrive, but in other bytes than protobuf-net's own. */
const respelledIn = ({ out }: typeof shop) => /other bytes.*?: (.*)/.exec(out)?.[1] ?? '';

beforeAll(() => {
  workspace = new Workspace();
  installed = new Installed(workspace.folder);
  packageFiles = installed.files('node_modules/protocontract');
  symlinkSync(join(ROOT, 'node_modules/esbuild'), join(installed.app, 'node_modules/esbuild'));
  shop = importTo('shop', SHOP_PROJECT, ...SOUND, '--verify');
});

afterAll(() => workspace?.remove());

describe('a class library', () => {
  test('is built, imported and verified, with progress', () => {
    expectVerified(shop, 37);
    expect(shop.err).toMatch(/Building Shop.csproj...\nReading Shop.dll...\n/);
    expect(respelledIn(shop)).not.toMatch(/Grouped|Step|Span|Enums|ByDataContract|Priced/);
    expect(shop.err).not.toMatch(/C# (refused|cannot read)/);
    expect(shop.out).toContain('Imported 39 classes, 8 enums and 3 services into shop.');
    expect(installed.files('node_modules/protocontract')).toEqual(packageFiles);
  });

  test.each(['standard', 'legacy', 'metadata'] as const)(
    'compiles under strict with %s decorators, and loads from any module',
    (dialect) => {
      const folder = compile('shop', dialect);
      for (const name of Object.keys(installed.files('shop'))) {
        jest.isolateModules(() => {
          load(folder, name.replace(/\.ts$/, '.js'));
          const { Company, Customer } = load(folder, 'index');
          const model = jest.requireActual('protocontract').Serializer;
          expect(model.deserialize(Customer, fromHex('52020802'))).toBeInstanceOf(Company);
        });
      }
    },
  );

  test('keeps names, comments and constant initializers', () => {
    const folder = compile('shop');
    const { Order, Priority, ShopAddress, ShopBillingAddress, PageOfOrder } = load(folder, 'index');
    expect(load(folder, 'shop').Address).toBe(ShopAddress);
    expect(load(folder, 'shop-billing').Address).toBe(ShopBillingAddress);
    expect(new PageOfOrder()).toEqual({ items: [], total: 0 });
    expect(Priority.High).toBe(2);
    expect(new Order()).toEqual({
      reference: '',
      lines: [],
      priority: 0,
      retries: 3,
      insured: true,
    });
    const source = Object.values(installed.files('shop')).join('');
    expect(source).toContain(' * What a `Customer` has asked for.\n *\n * Never `null`.\n');
    expect(source).toMatch(/isGroup: true.*\nexport class Grouped /);
    expect(source).toContain('/** Within a week. */');
    expect(source).toContain('/** Finds one by its `reference`. */');
    expect(source).toMatch(/Use Remark.[\s*]+@deprecated/);
    expect(source).toContain("@ProtoMember(4, 'int32', { isRequired: true }) late = 0;");
  });

  test('exports a surrogate under the name of the type that it stands for too', () => {
    const { Money, MoneyOnWire } = load(compile('shop'), 'index');
    expect(new Money()).toStrictEqual(Object.assign(new MoneyOnWire(), { cents: 0n }));
    expect(shop.err).not.toContain('Note: Shop.Corners.Money');
    expect(shop.err).toMatch(
      /^Note: Shop.Corners.Sku: it has no class, .* surrogate, a plain String$/m,
    );
  });

  test('writes a zero that C# would otherwise read as its initializer', () => {
    const { Company, Defaults } = load(compile('shop'), 'index');
    const company = Object.assign(new Company(), { priority: 0 });
    expect(toHex(Serializer.serialize(company))).toBe(toHex(Uint8Array.of(0x52, 2, 0x08, 0)));
    const defaults = Object.assign(new Defaults(), { notInitialized: 7 });
    expect([...Serializer.serialize(defaults).subarray(0, 2)]).toEqual([0x08, 7]);
  });

  test('gives inherited and generic services their wire names', () => {
    const { Orders, Admin, RepositoryOfOrder } = load(compile('shop'), 'index');
    const paths = [Orders, Admin, RepositoryOfOrder].flatMap(({ name, methods }) =>
      Object.keys(methods).map((key) => `${key} /${name}/${wireNameOf(key, methods[key])}`),
    );
    expect(paths).toEqual([
      'find /Shop.Services.Orders/lookup',
      'place /Shop.Services.Orders/Place',
      'watch /Shop.Services.Orders/Watch',
      'export /Shop.Services.Orders/Export',
      'ping /Shop.Services.Orders/Ping',
      'reset /shop.v1.Admin/Reset',
      'list /Shop.Services.Repository_Order/List',
    ]);
  });

  test.each([
    ['erasable', 'string'],
    ['decorators', 'number'],
  ])('with --syntax %s and --int64 %s', (syntax, int64) => {
    const style = ['--syntax', syntax, '--int64', int64];
    expectVerified(importTo(syntax, SHOP, ...SOUND, ...style, '--verify'), 37);
    const { Line } = load(compile(syntax, syntax === 'erasable' ? syntax : 'standard'), 'index');
    expect(typeof new Line().quantity).toBe(int64);
  });

  test('--check passes on the output of another run, and fails on a changed file', () => {
    cpSync(join(installed.app, 'shop'), join(installed.app, 'checked'), { recursive: true });
    expect(importTo('checked', SHOP, ...SOUND, '--check')).toMatchObject({ code: 0 });
    rmSync(join(installed.app, 'checked/shop-billing.ts'));
    const before = installed.files('checked');
    const stale = importTo('checked', SHOP, ...SOUND, '--check');
    expect(stale).toMatchObject({ code: 1, out: expect.stringContaining('shop-billing.ts') });
    expect(installed.files('checked')).toEqual(before);
  });

  test('can be precompiled', () => {
    const outcome = installed.run('compile', 'shop/index.ts', '--out', 'shop-model.ts');
    expect(outcome).toMatchObject({ code: 0 });
    expect(existsSync(join(installed.app, 'shop-model.ts'))).toBe(true);
  });
});

describe('the style of the output', () => {
  function importInto(name: string, compilerOptions: object, ...args: string[]) {
    mkdirSync(join(installed.app, name), { recursive: true });
    writeFileSync(join(installed.app, name, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
    const outcome = importTo(`${name}/contracts`, SHOP, '--type', 'Order', ...args);
    return { ...outcome, files: installed.files(`${name}/contracts`) };
  }
  const bundled = { target: 'es2017', noEmit: true, moduleResolution: 'bundler' };

  test("follows the project's tsconfig.json, unless a flag says otherwise", () => {
    const chosen = importInto('page', { ...bundled, erasableSyntaxOnly: true }, '--verify');
    expectVerified(chosen, 4);
    expect(chosen.out).toMatch(/^Chose the erasable syntax, .* to suit page.tsconfig.json\.$/m);
    expect(chosen.files['index.ts']).toContain("from './shop';");
    expect(chosen.files['shop.ts']).not.toMatch(/@ProtoMember|\benum |\b0n\b/);

    const flags = [
      '--syntax',
      'decorators',
      '--import-extension',
      'js',
      '--bigint-literals',
      'true',
    ];
    const given = importInto('page', bundled, ...flags);
    expect(given.out + given.err).not.toMatch(/Chose|Warning/);
    expect(given.files['index.ts']).toContain("from './shop.js';");
    expect(given.files['shop.ts']).toMatch(/@ProtoMember.* = 0n;/);
  });

  test('--syntax js replaces the TypeScript, is verified and checked, and runs as it is', () => {
    const args = [SHOP, ...SOUND, '--syntax', 'js'] as const;
    cpSync(join(installed.app, 'shop'), join(installed.app, 'plain'), { recursive: true });
    writeFileSync(join(installed.app, 'plain/package.json'), '{ "type": "module" }');
    const outcome = importTo('plain', ...args, '--verify');
    expectVerified(outcome, 37);
    expect(outcome.err).not.toContain('Warning');
    const sources = Object.keys(installed.files('shop')).map((name) => name.slice(0, -3));
    expect(Object.keys(installed.files('plain')).sort()).toEqual(
      ['package.json', ...sources.flatMap((name) => [`${name}.js`, `${name}.d.ts`])].sort(),
    );
    const program = `import { Serializer } from 'protocontract';
      import { Customer } from './plain/index.js';
      console.log(Serializer.deserialize(Customer, Uint8Array.of(0x52, 2, 8, 1)));`;
    const options = { cwd: installed.app, encoding: 'utf8' } as const;
    const printed = execFileSync(process.execPath, ['--input-type=module', '-e', program], options);
    expect(printed).toMatch(/^Company {[^}]*priority: 1/);

    expect(importTo('plain', ...args, '--check')).toMatchObject({ code: 0 });
    rmSync(join(installed.app, 'plain/shop.d.ts'));
    const stale = importTo('plain', ...args, '--check');
    expect(stale).toMatchObject({ code: 1, out: expect.stringContaining('shop.d.ts') });
  });
});

describe('a second import', () => {
  const project = () => join(installed.app, 'versions');
  const importVersion = (members: string[], out: string, ...args: string[]) => {
    const fields = members.map((name) => `public string ${name};`).join(' ');
    const contract = `[ProtoContract(ImplicitFields = ImplicitFields.AllPublic)] public class Row { ${fields} }`;
    writeFileSync(join(project(), 'Row.cs'), `using ProtoBuf; ${contract}`);
    return importTo(out, project(), ...args);
  };

  beforeAll(() => {
    mkdirSync(project());
    cpSync(join(__dirname, 'Directory.Build.props'), join(project(), 'Directory.Build.props'));
    cpSync(join(__dirname, 'import/core-only/CoreOnly.csproj'), join(project(), 'Rows.csproj'));
  });

  test.each(['decorators', 'js'])('warns when ImplicitFields renumbers: %s', (syntax) => {
    const args = [`rows-${syntax}`, '--syntax', syntax] as const;
    expect(importVersion(['Mid'], ...args).err).not.toContain('Warning');
    expect(importVersion(['Mid', 'Zed'], ...args).err).not.toContain('Warning');
    const moved = /^Warning: Row.mid: .*\n(.*\n)*Warning: .*undo the change in C#/m;
    const checked = importVersion(['Alpha', 'Mid', 'Zed'], ...args, '--check');
    expect(checked).toMatchObject({ code: 1, err: expect.stringMatching(moved) });
    const written = importVersion(['Alpha', 'Mid', 'Zed'], ...args);
    expect(written).toMatchObject({ code: 0, err: expect.stringMatching(moved) });
  });

  test.each([
    ['b1291d2', [], ['Initials', 'Filled', 'Nulls']],
    // That release started these with a zero, where C# computes them. They now start unset.
    ['1dbb692', ['Order.placed', 'Formats.segment'], []],
  ])('replaces what the release %s wrote, and warns of %j', (release, members, namespaces) => {
    const released = join(ROOT, 'test/released', release, 'importer/decorators');
    cpSync(released, join(installed.app, release), { recursive: true });
    const more = namespaces.flatMap((name) => ['--namespace', name]);
    const { code, err } = importTo(release, SHOP, ...SOUND, ...more);
    expect(err.match(/(?<=^Warning: ).*?(?=: )/gm) ?? []).toEqual(members);
    expect(code).toBe(0);
  });

  test('says so if the old classes do not load, and replaces them', () => {
    cpSync(join(installed.app, 'shop'), join(installed.app, 'damaged'), { recursive: true });
    appendFileSync(join(installed.app, 'damaged/shop.ts'), '<<<<<<< HEAD');
    const { code, err } = importTo('damaged', SHOP, ...SOUND);
    expect([code, err]).toEqual([0, expect.stringContaining('Warning: cannot compare with')]);
    expect(installed.files('damaged')).toEqual(installed.files('shop'));
  });
});

describe('what constructors set', () => {
  let outcome: typeof shop;
  beforeAll(() => {
    outcome = importTo('initials', SHOP, '--namespace', 'Initials', '--verify');
  });

  test.each(['standard', 'legacy'] as const)('comes along if constant: %s', (dialect) => {
    expectVerified(outcome, 10);
    const { Dog, Fish, Query, Settings } = load(compile('initials', dialect), 'index');
    expect(new Dog()).toEqual({ kind: 1, legs: 4, age: 1 });
    expect(new Fish()).toEqual({ kind: 2, legs: 0 });
    expect(new Query()).toEqual({ text: '*', size: 20 });
    expect(new Settings()).toMatchObject({ mail: 'a@b', since: new Date('2020-01-02') });
  });

  test('is noted otherwise', () => {
    expect(outcome.err.match(/^Note.*/gm)).toEqual([
      'Note: Initials.Prepared: its serialization callbacks run only in C#',
      'Note: Initials.Prepared: only C# gives an initial value to Retries',
      'Note: Initials.Settings: only C# gives an initial value to Id, Tags, Hosts, Spare',
      'Note: Initials.Settings.Hosts: C# keeps its initial items when none are sent',
      'Note: Initials.Settings.Tags: C# adds what it reads to its initial items. Set OverwriteList there',
      'Note: Initials.Unordered: protobuf-net skips what has no Order of 1 or more: Name',
    ]);
  });

  test('does not replace a zero that TypeScript sends', () => {
    const { Circle, Prepared } = load(compile('initials'), 'index');
    expect(toHex(Serializer.serialize(Object.assign(new Circle(), { sides: 0 })))).toBe(
      toHex(fromHex('5200 0800')),
    );
    expect(toHex(Serializer.serialize(create(Prepared, { retries: 0 })))).toBe(
      toHex(fromHex('0800')),
    );
    expect(Serializer.serialize(new Prepared())).toHaveLength(0);
  });
});

describe('initializers that C# reads into, or computes', () => {
  let outcome: typeof shop;
  let filled: ReturnType<typeof load>;
  beforeAll(() => {
    outcome = importTo('filled', SHOP, '--namespace', 'Filled', '--verify');
    filled = load(compile('filled'), 'index');
  });

  const expectBytes = (name: string, values: object, hex: string) =>
    expect(toHex(Serializer.serialize(create(filled[name], values)))).toBe(toHex(fromHex(hex)));

  test('C# reads what TypeScript sends', () => expectVerified(outcome, 28));

  test.each([
    [{ retry: { tries: 0 } }, '0a04 0800 1005'],
    [{ deep: { next: { next: { next: { on: false } } } } }, '1208 0a06 0a04 0a02 0800'],
    [{ size: { width: 0 } }, '1a02 0800'],
    [{ pair: [{ count: 0 }, 0] }, '2206 0a02 0800 1000'],
    [{ late: {} }, '2a02 0800'],
    [{ loaded: {} }, '3202 0800'],
    [{ untouched: {} }, '3a00'],
    [{ skipped: { count: 0 } }, '4202 0800'],
    [{ price: {} }, '4a02 0800'],
  ])('zeros are written where an initializer would show through: %j', (values, hex) =>
    expectBytes('Job', values, hex),
  );

  test('and where a callback would, but not in items, which C# makes anew', () => {
    expectBytes('Waking', { woken: {} }, '0a02 0800');
    expectBytes('Remnants', { items: [{}] }, '0a00');
  });

  test.each(['standard', 'legacy'] as const)('what C# computes starts unset: %s', (dialect) => {
    const { Computed, Job, HoldsStarted, Top, Middle, Bottom } = load(
      compile('filled', dialect),
      'index',
    );
    expect(new Computed()).toEqual({ vouched: 50, later: '', tries: 0 });
    expect([new Job(), new HoldsStarted()]).toEqual([{}, {}]);
    expect([Top, Middle, Bottom].map((type) => new type().level)).toEqual([1, 2, undefined]);
  });

  test('it is then not sent, and a zero that is set arrives', () => {
    expect(toHex(Serializer.serialize(new filled.Computed()))).toBe('62 00');
    expectBytes('Computed', {}, '6200');
    expectBytes('Computed', { max: 0, zeroToday: 0, ports: [] }, '0800 2000 5200 6200');
    expectBytes('Bottom', {}, '2a02 2a00');
    expectBytes('Bottom', { level: 0 }, '2a02 2a00 0800');
  });

  test('a zero that C# leaves off is still read as zero', () => {
    expect(Serializer.deserialize(filled.Computed, new Uint8Array())).toMatchObject({ max: 0 });
  });

  test('what no bytes can undo is noted', () => {
    expect(outcome.err.match(/(?<=^Note: Filled\.)\w+\.\w+: [^.]*/gm)).toEqual([
      'Codes.All: C# adds what it reads to its initial items from Filled',
      'Remnants.ByName: C# adds what it reads to its initial items',
      'Remnants.Figure: C# reads into its initial value, and so keeps that subtype',
      'Remnants.Items: C# adds what it reads to its initial items',
      'Remnants.Magic: C# adds what it reads to its initial items',
      'Remnants.Shared: C# reads into its initial value, which all instances share',
    ]);
  });
});

describe('nullable reference types', () => {
  let source: string;
  beforeAll(() => {
    const outcome = importTo('nulls', SHOP, '--namespace', 'Nulls', '--verify');
    expectVerified(outcome, 6);
    expect(outcome.err).not.toContain('C# refused');
    source = Object.values(installed.files('nulls')).join('');
    compile('nulls');
  });

  test.each([
    'maybe?: [string | undefined, number] | undefined;',
    'always?: [string, number] | undefined;',
    'kinds?: [Tag | undefined, Uint8Array | undefined, number[]] | undefined;',
    'nested?: [string, [string | undefined, number] | undefined] | undefined;',
    'pairs: [string, string | undefined][] = [];',
    'map: Map<[string, number], [string | undefined, number][]> = new Map();',
    'long?: [number, number, number, number, number, number, number, string, string | undefined] | undefined;',
    'item2?: string | undefined;',
    'value?: string | undefined;',
    'counted?: [string | undefined, number] | undefined;',
    'left?: string | undefined;',
    'both?: [string, string | undefined] | undefined;',
    'rows: [string | undefined, boolean][] = [];',
    'oblivious?: [string | undefined, bigint] | undefined;',
    'ProtoType<[string | undefined, number]>',
  ])('%s', (declaration) => expect(source).toContain(declaration));
});

describe('rarer declarations', () => {
  const syntaxes = ['decorators', 'erasable'];
  beforeAll(() => {
    for (const syntax of syntaxes) {
      const args = ['--namespace', 'Rare', '--syntax', syntax, '--verify'];
      expectVerified(importTo(`rare-${syntax}`, SHOP, ...args), 3);
    }
  });

  test.each(syntaxes)('an enum with no members, as %s', (syntax) => {
    const out = `rare-${syntax}`;
    const { Ticket } = load(compile(out, syntax === 'erasable' ? syntax : 'standard'), 'index');
    expect(Serializer.deserialize(Ticket, fromHex('0807'))).toEqual({ id: 7 });
  });

  test('a class that implements IGrpcService is a service', () => {
    const { Desk } = load(compile('rare-decorators'), 'index');
    expect([Desk.name, ...Object.keys(Desk.methods)]).toEqual(['Desk', 'ping', 'renew']);
  });

  test('a tuple keeps its level as the response of a method', () => {
    const { Slots } = load(compile('rare-decorators'), 'index');
    // A Timestamp of 60 seconds. At level 200, these bytes would be 30 days.
    const slot = Serializer.deserialize(Slots.methods.next.response, fromHex('0a02083c'));
    expect(slot).toMatchObject({ item1: new Date(60_000) });
  });
});

describe('a library that has only protobuf-net.Core', () => {
  const project = join(__dirname, 'import/core-only');

  test('is read with the protobuf-net that another project has restored', () => {
    const outcome = importTo('core-only', project, '--verify');
    expectVerified(outcome, 1);
    expect(outcome.err).toMatch(/^Note: protobuf-net.Core: .*protobuf-net 3\.4\.40,/m);
  });
});

describe('what cannot be carried over', () => {
  test('is named with its reason, and the rest is written', () => {
    const { code, out, err } = importTo('troubles', SHOP, '--namespace', 'Troubles', '--verify');
    expect(code).toBe(1);
    expect(out).toContain(': 0 differences.');
    for (const line of [
      /Troubles.Car.Colours: .*hand-written serializer, Troubles.ColourSerializer/,
      /Troubles.Paint.Colour: .*hand-written serializer/,
      /Troubles.Untyped: .*member Anything: No serializer defined/,
      /Troubles.Twice: .*Duplicate field-number/,
      /Troubles.Jagged: .*member Rows: Nested or jagged/,
      /Troubles.Wrapped.Counts: .*a 0 is written as a null/,
      /Troubles.Endless<.*>.Next: .*without end/,
      /Troubles.Far.Away: .*field number 19500/,
      /Troubles.FarSubType: .*field number 19001/,
      /Troubles.Workshop: .*only if it implements IGrpcService/,
      /Troubles.IGarage.PaintAsync: .*hand-written/,
      /Troubles.IGarage.SwapAsync: .*does not bind/,
      /Troubles.IGarage.CountAsync: .*does not bind/,
    ]) {
      expect(err).toMatch(new RegExp(`^Left out: ${line.source}`, 'm'));
    }
    expect(err).toContain('Note: Troubles.Unused<T>: nothing gives it type arguments');

    const { Car, Garage } = load(compile('troubles'), 'index');
    expect(Object.keys(Garage.methods)).toEqual(['park']);
    const withColour = fromHex('0a0161 12020801');
    expect(toHex(Serializer.serialize(Serializer.deserialize(Car, withColour)))).toBe(
      toHex(withColour),
    );
  });

  test('is accepted with --exclude', () => {
    const outcome = importTo('car', SHOP, '--type', 'Car', '--exclude', 'Troubles.Car.Colours');
    expect(outcome).toMatchObject({ code: 0, err: expect.not.stringContaining('Left out') });
  });

  describe('even where C# cannot write the class', () => {
    const args = ['--namespace', 'Gaps', '--namespace', 'Troubles'];
    let outcome: typeof shop;
    beforeAll(() => void (outcome = importTo('gaps', SHOP, ...args, '--verify')));

    test('the rest is verified and written', () => {
      expect(outcome.err).toContain('Left out: Gaps.Cart.Lines: Gaps.Unmarked is no contract');
      expect(outcome.err).toContain('Left out: Gaps.Link.Target: protobuf-net cannot write a Uri');
      expect(outcome.err.match(/\S+(?=: it is not verified)/g)!.sort()).toEqual([
        'Gaps.Rim',
        'Gaps.Unbuildable',
      ]);
      expect(outcome).toMatchObject({ code: 1, out: expect.stringContaining(': 0 differences.') });
      expect(new (load(compile('gaps'), 'index').Cart)()).toEqual({ id: 0 });
    });

    test.each([
      ['AddAsync', 'Gaps.Unmarked: Gaps.Unmarked is no contract'],
      ['WatchAsync', 'Gaps.Stamped.*its member At: No serializer .*DateTimeOffset'],
      ['FillAsync', 'Gaps.Unmarked is no contract'],
      ['FindAsync', 'System.Guid: it is a value type'],
    ])('a method that is not served names its message: %s', (method, cause) =>
      expect(outcome.err).toMatch(new RegExp(`^Left out: Gaps.ICarts.${method}: .*${cause}`, 'm')),
    );

    test('--exclude takes every name that was printed', () => {
      const names = outcome.err.match(/(?<=^Left out: ).*?(?=: )/gm)!;
      expect(names).toContain('Gaps.Keyed<int?, string[]>.Colour');
      const excluded = names.flatMap((name) => ['--exclude', name]);
      const accepted = importTo('accepted', SHOP, ...args, ...excluded, '--verify');
      expect(accepted).toMatchObject({ code: 0, err: expect.not.stringContaining('Left out') });
      expect(Object.keys(load(compile('accepted'), 'index').Tills.methods)).toEqual(['open']);
    });
  });

  test('--verify notes what a setter changes, as it does in the round trip of C# alone', () => {
    expect(importTo('total', SHOP, '--type', 'Total', '--verify')).toMatchObject({
      code: 0,
      err: expect.stringMatching(
        /^Note: Unfaithful.Total: .*round trip changes Sum from "1" to "2"/m,
      ),
    });
  });

  test('--verify shows a value that does not arrive, and writes nothing', () => {
    const { code, out } = importTo('unfaithful', SHOP, '--type', 'Meter', '--verify');
    expect(out).toMatch(
      /^Difference: Unfaithful.Meter.Reading: TypeScript reads as "\d+" what C# wrote as "\d+"$/m,
    );
    expect(code).toBe(1);
    expect(existsSync(join(installed.app, 'unfaithful'))).toBe(false);
  });
});

describe('a solution', () => {
  const folder = join(__dirname, 'import/solution');
  let outcome: typeof shop;
  beforeAll(() => void (outcome = importTo('all', join(folder, 'All.slnx'), '--verify')));

  test('gives the contracts of each project that uses protobuf-net, and names the rest', () => {
    expect(outcome.err).not.toContain('Building Desktop');
    expect(outcome.err).toMatch(/^Left out: Broken.csproj: .*error CS1029/m);
    expect(outcome.err).toMatch(/^Left out: Legacy.dll: it uses protobuf-net 2/m);
    expect(outcome).toMatchObject({ code: 1, out: expect.stringContaining(': 0 differences.') });
    const { Invoice, Money } = load(compile('all'), 'index');
    expect(Serializer.deserialize(Invoice, fromHex('0a020807'))).toStrictEqual(
      create(Invoice, { total: create(Money, { cents: 7n }) }),
    );
  });

  test('of a net48 project with WCF, gives what loads without System.ServiceModel', () => {
    expect(
      outcome.err.match(/(?<=^Left out: Wcf\.)\w+(?=: .*dependency System.* is missing)/gm),
    ).toEqual(['Fault', 'IParcels', 'Route']);
    expect(Object.keys(load(compile('all'), 'wcf')).sort()).toEqual([
      'Depot',
      'Envelope',
      'Label',
      'Parcel',
      'Stamp',
      'Van',
    ]);
  });

  test('in the older format, with a project excluded', () => {
    const some = importTo(
      'some',
      join(folder, 'Some.sln'),
      '--exclude',
      'Broken.csproj',
      '--verify',
    );
    expectVerified(some, 1);
    expect(some.err).not.toContain('Broken');
  });

  test('a referenced project that is missing is named', () => {
    const copy = join(installed.app, 'billing-bin');
    cpSync(join(folder, 'Billing/bin/Debug/net10.0'), copy, { recursive: true });
    rmSync(join(copy, 'Contracts.dll'));
    const { err } = importTo('billing', join(copy, 'Billing.dll'));
    expect(err).toMatch(/^Left out: Contracts.dll: this referenced project is missing/m);
    expect(err).toMatch(/^Left out: Billing.Invoice: .*the dependency Contracts is missing/m);
  });
});

describe('a failed run says why, and leaves the output as it was', () => {
  function expectFailure(input: string, args: string[], message: RegExp) {
    const before = installed.files('shop');
    expect(importTo('shop', input, ...args)).toMatchObject({
      code: 2,
      err: expect.stringMatching(message),
    });
    expect(installed.files('shop')).toEqual(before);
  }

  function folderWith(name: string, files: Record<string, string>) {
    mkdirSync(join(installed.app, name));
    for (const file in files) writeFileSync(join(installed.app, name, file), files[file]);
    return join(installed.app, name);
  }

  test.each([
    [['--type', 'Nothing'], /there is no type Nothing/],
    [['--type', 'Address'], /could be Shop.Address or Shop.Billing.Address/],
    [['--namespace', 'Sho'], /no contracts in the namespace Sho\n/],
    [['--exclude', 'Shop.Orde'], /--exclude Shop.Orde matches nothing/],
    [['--configure', 'Setup.Missing'], /no static method Setup.Missing/],
    [['--configure', 'Setup.Throw'], /Setup.Throw threw InvalidOperationException: no database/],
    [['--type', 'Basket'], /found no contracts to import in Shop.dll/],
  ])('%j', (args, message) => expectFailure(SHOP, args, message));

  test('a build error', () => {
    const project = `<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup></Project>`;
    const folder = folderWith('broken', { 'Broken.csproj': project, 'A.cs': 'class A : B {}' });
    expectFailure(folder, [], /the build of Broken.csproj failed:\n.*A.cs\(1,11\): error CS0246/);
  });

  test('a missing dependency', () => {
    const folder = folderWith('alone', {});
    cpSync(SHOP, join(folder, 'Shop.dll'));
    expectFailure(join(folder, 'Shop.dll'), [], /the dependency protobuf-net is missing/);
  });

  test('a file that is no assembly', () => {
    const folder = folderWith('text', { 'Text.dll': 'hello' });
    expectFailure(join(folder, 'Text.dll'), [], /Text.dll is not a .NET assembly/);
  });
});

describe('the reference project', () => {
  test('every contract is verified', () => {
    const outcome = importTo('reference', buildProject('reference'), '--verify');
    expectVerified(outcome, 29);
    // Its zero is written, which protobuf-net would read as the initializer.
    expect(respelledIn(outcome)).toBe('Initialized');
    compile('reference');
  });

  test('so are its generic holders, closed over each kind of value', () => {
    const scalars = [
      'int',
      'long?',
      'DateTime',
      'TimeSpan?',
      'Guid',
      'decimal',
      'Status',
      'Animal',
    ];
    const kinds = scalars.flatMap((type) => [type, `List<${type}>`, `Dictionary<int, ${type}>`]);
    const holders = ['Required', 'Packed', 'WellKnown', 'Level240', 'Level300', 'Level200Member'];
    const types = [
      ...holders.flatMap((holder) => kinds.map((kind) => `${holder}<${kind}>`)),
      ...['Fixed<DateTime>', 'Fixed<long>', 'ZigZag<int[]>', 'Group<Guid>', 'Level300Fixed<Guid>'],
      ...['MapFormats<Dictionary<int, long>>', 'MapDisabled<Dictionary<int, long>>'],
      ...['Wrapped<int?>', 'WrappedGroup<List<Address>>', 'WrappedBoth<List<string>>'],
    ];
    const args = types.flatMap((type) => ['--type', type]);
    const outcome = importTo('holders', buildProject('reference'), ...args, '--verify');
    // Address, and the four classes of Animal, come along.
    expectVerified(outcome, types.length + 5);
    // In a collection, the Timestamp of 1970 is written so that protobuf-net can read it.
    const others = respelledIn(outcome).split(/(?<=>), /);
    expect(
      others.filter((type) => !/^(Level[23][40]0|WellKnown)<.+DateTime>>$/.test(type)),
    ).toEqual([]);
  });
});

describe('protobuf-net 2.4', () => {
  test('the reference project, but for what that version refuses itself', () => {
    const args = ['--exclude', 'OldEvent', '--exclude', 'OldClick', '--verify'];
    expectVerified(importTo('reference-v2', buildProject('reference-v2'), ...args), 22);
  });

  test('a netstandard2.0 library, with renumbered enums and reference tracking', () => {
    const { code, out, err } = importTo('legacy', join(__dirname, 'import/legacy'), '--verify');
    expect(err).toContain('Left out: Legacy.Special.Parent: AsReference');
    expect(out).toContain('Verified 22 samples of 2 contracts: 0 differences.');
    expect(code).toBe(1);
    expect(load(compile('legacy'), 'index').Colour).toMatchObject({ Red: 10, Green: 0, Blue: 30 });
  });
});

describe('the package protobuf-net.Reflection', () => {
  let folder: string;

  beforeAll(() => {
    const namespaces = ['Google.Protobuf.Reflection', 'ProtoBuf.Reflection'];
    const args = namespaces.flatMap((name) => ['--namespace', name]);
    const outcome = importTo('descriptors', SHOP, ...args, '--verify');
    expectVerified(outcome, 42);
    expect(respelledIn(outcome)).toBe('');
    folder = compile('descriptors');
  });

  describeBackEnds('reads a descriptor set', (createModel) => {
    test('as protobuf-es does, and writes all of it back', () => {
      const bytes = buf([
        'build',
        workspace.schemas(join(ROOT, 'test/plugin/protos')),
        '--as-file-descriptor-set',
        '-o',
        '-',
      ]);
      const expected = fromBinary(FileDescriptorSetSchema, bytes);
      const serializer = createModel().for(load(folder, 'index').FileDescriptorSet);
      const set = serializer.deserialize(bytes) as {
        files: { name: string; messageTypes: { name: string; fields: object[] }[] }[];
      };
      expect(expected.file.length).toBeGreaterThan(5);
      expect(set.files).toMatchObject(
        expected.file.map(({ name, messageType }) => ({
          name,
          messageTypes: messageType.map(({ name, field }) => ({
            name,
            fields: field.map(({ name, number, type }) => ({ name, number, type })),
          })),
        })),
      );
      const again = fromBinary(FileDescriptorSetSchema, serializer.serialize(set));
      expect(toBinary(FileDescriptorSetSchema, again)).toEqual(
        toBinary(FileDescriptorSetSchema, expected),
      );
    });
  });
});

describe('an ASP.NET Core server is called through what was imported from it', () => {
  const id = '00112233-4455-6677-8899-aabbccddeeff';
  const payment = { id, amount: '32.3800', at: new Date('2020-02-29T12:00:00Z') };
  const refund = {
    id,
    amount: '-32.3800',
    at: new Date('2020-03-01T12:00:00Z'),
    reason: ` reversed ${id} of 2020-02-29T12:00:00`,
  };
  let bank: ReturnType<typeof load>;

  beforeAll(() => {
    expectVerified(importTo('bank', buildProject('grpc-peer'), '--verify'), 3);
    bank = load(compile('bank'), 'index');
  });

  async function expectAnswers(clientOf: (service: never) => typeof bank) {
    const ledger = clientOf(bank.Ledger as never);
    await ledger.ping();
    expect(await ledger.reverse(payment)).toStrictEqual(Object.assign(new bank.Refund(), refund));
    const parts = await collect(ledger.split({ count: 2, amount: '7.5' }));
    expect(parts).toMatchObject([{ amount: '3.75' }, { amount: '3.75' }]);
    expect(await clientOf(bank.Archive as never).shout('tea')).toBe('TEA');
    return ledger;
  }

  test('from Node', async () => {
    const peer = startProject('grpc-peer', { args: ['serve'] });
    const connection = connect(await peer.readLine());
    try {
      const ledger = await expectAnswers((service) => createClient(service, connection));
      const payments = [{ amount: '1.50' }, { amount: '2' }];
      expect(await ledger.sum(payments)).toEqual({ count: 2, amount: '3.50' });
      expect(await collect(ledger.track(payments))).toMatchObject([{ count: 1 }, { count: 2 }]);
    } finally {
      connection.close();
      await peer.stop();
    }
  });

  test('over gRPC-Web', async () => {
    const peer = startProject('grpc-peer', { args: ['serve-web'] });
    try {
      const baseUrl = `http://${await peer.readLine()}`;
      await expectAnswers((service) => createWebClient(service, { baseUrl }));
    } finally {
      await peer.stop();
    }
  });
});
