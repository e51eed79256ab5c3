// Imports import/market, and sends values to that program as a user of the classes would.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { create, Serializer } from 'protocontract';
import { load, Workspace } from '../plugin/workspace';
import { ROOT } from '../support/root';
import { buildProject, startProject, type DotnetProgram } from './dotnet';
import { Meeting } from './import/offset-time';

let workspace: Workspace;
beforeAll(() => void (workspace = new Workspace()));
afterAll(() => workspace?.remove());

const hexOf = (value: object) => Buffer.from(Serializer.serialize(value)).toString('hex');

describe.each([
  ['protobuf-net 3', 'import/market'],
  ['protobuf-net 2.4', 'import/market-v2'],
])('%s', (_, project) => {
  let program: DotnetProgram;
  let outcome: ReturnType<typeof importWith>;
  let market: ReturnType<typeof load>;
  let runs = 0;

  function importWith(...args: string[]) {
    const folder = join(workspace.folder, project, `${runs++}`);
    const main = ['--import', 'tsx', 'src/cli/main.ts'];
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [...main, 'import', buildProject(project), '--out', folder, '--verify', ...args],
      {
        cwd: ROOT,
        env: { PROTOCONTRACT_CACHE: join(workspace.folder, 'cache'), ...process.env },
        encoding: 'utf8',
      },
    );
    return { code: status, out: stdout, err: stderr, folder };
  }

  const classesOf = ({ folder }: typeof outcome) =>
    load(workspace.compile(folder, 'standard'), 'index');

  /** What C# reads, and the bytes that it writes for that. */
  async function send(type: string, value: object) {
    program.writeLine(`${type} ${hexOf(value)}`);
    return JSON.parse(await program.readLine());
  }

  const sendImported = (type: string, values: object) =>
    send(type, create(market[type.split('.')[1]], values));

  beforeAll(() => {
    program = startProject(project);
    outcome = importWith('--configure', 'Times.Setup.Configure', '--exclude', 'Hidden');
    market = classesOf(outcome);
  });

  afterAll(() => program?.stop());

  test('everything is imported and verified', () => {
    expect(outcome).toMatchObject({ code: 0, out: expect.stringContaining(': 0 differences.') });
    expect(outcome.err).not.toMatch(/Left out|Sparse/);
  });

  describe('members that share their storage', () => {
    const time = new Date('2024-02-29T12:00Z');

    test.each([
      ['Trade', { price: '4' }, { Price: 4, Amount: 4 }],
      ['Trade', { amount: '4' }, { Price: 4, Amount: 4 }],
      ['Closed', { time }, { Time: '2024-02-29T12:00:00' }],
      ['Closed', { endTime: time }, { Time: '2024-02-29T12:00:00' }],
      ['Renamed', {}, { Name: 'none', Seconds: 60, Apart: 7 }],
      ['Renamed', { name: 'a' }, { Name: 'a' }],
      ['Renamed', { title: 'a' }, { Name: 'a' }],
      ['Renamed', { seconds: 0 }, { Seconds: 0 }],
      ['Renamed', { millis: 2000n }, { Seconds: 2 }],
      ['Renamed', { bar: { close: 4 } }, { Last: 4 }],
      ['Renamed', { last: 4 }, { Bar: { Close: 4 } }],
    ])('what is set arrives: %s %p', async (type, values, expected) => {
      expect((await sendImported(`Aliases.${type}`, values)).value).toMatchObject(expected);
    });

    test('also by way of another TypeScript program', async () => {
      const passedOn = Serializer.deepClone(create(market.Trade, { price: '4' }));
      expect((await send('Aliases.Point', passedOn)).value).toMatchObject({ Price: 4 });
    });

    test('they are noted', () => {
      expect(outcome.err.match(/(?<=^Note: )Aliases.*(?=: in C#, setting one)/gm)).toEqual([
        'Aliases.Closed',
        'Aliases.Renamed',
        'Aliases.Trade',
      ]);
      expect(outcome.err).toContain('agree: Name, Title, Seconds, Millis, Bar, Last\n');
    });
  });

  test.each([
    ['Guess', true],
    ['Lot', true],
    ['OddLot', false],
    ['Forecast', false],
    ['Halt', false],
  ])('a zero arrives, and is written only where it must be: %s', async (type, isWritten) => {
    const value = create(market[type], { amount: '0' });
    const answer = await send('Aliases.Point', value);
    expect(answer.value).toEqual({ Amount: 0 });
    // protobuf-net itself never writes this zero.
    expect(hexOf(value)).toBe(answer.hex + (isWritten ? '0a00' : ''));
  });

  test('--verify shows a member that is lost only when it is set alone', () => {
    const { code, out, folder } = importWith('--type', 'Quote');
    expect(out.match(/^Difference.*/gm)).toEqual([
      'Difference: Hidden.Quote.Price: C# reads as "0" what TypeScript, setting nothing else, wrote as "1"',
    ]);
    expect(out).toContain('To go on, --exclude each member that differs');
    expect([code, existsSync(folder)]).toEqual([1, false]);
  });

  test("what C#'s own round trip changes is noted", () => {
    expect(outcome.err.match(/(?<=^Note: ).*round trip changes \S+ from \S+ to "\d"/gm)).toEqual(
      [
        ['Band', 'Floor from "0" to "1"'],
        ['Capped', 'Size from "2" to "0"'],
        ['Chart', 'Bands.Floor from "0" to "1"'],
      ].map(
        ([type, change]) =>
          `Effects.${type}: its accessors have effects, so C#'s own round trip changes ${change}`,
      ),
    );
  });

  test('collections of nullable values arrive', async () => {
    const depth = create(market.Depth, { sizes: [0, 7], ids: [2n ** 40n], moves: [-1] });
    const { value, hex } = await send('Sparse.Depth', depth);
    expect(value).toMatchObject({ Sizes: [0, 7], Ids: [2 ** 40], Moves: [-1] });
    expect(hexOf(depth)).toBe(hex);
    expect(new market.Book()).toEqual({ id: 0 });
  });

  describe('DateTimeOffset', () => {
    test.each([
      ['2024-02-29T23:30:00.123Z', 330, '2024-03-01T05:00:00.123+05:30'],
      ['1970-01-01T00:00:00Z', -480, '1969-12-31T16:00:00-08:00'],
      ['1970-01-01T00:00:00Z', 0, '1970-01-01T00:00:00+00:00'],
      ['0001-01-01T00:00:00Z', 0, '0001-01-01T00:00:00+00:00'],
    ])("goes both ways by the manual's recipe: %s %d", async (utc, offsetMinutes, expected) => {
      const time = { utc: new Date(utc), offsetMinutes };
      const values = { start: time, end: time, breaks: [time] };
      for (const type of [Meeting, market.Meeting]) {
        const meeting = create(type, values);
        const { value, hex } = await send('Times.Meeting', meeting);
        expect(value).toEqual({ Start: expected, End: expected, Breaks: [expected] });
        expect(Serializer.deserialize(type, Buffer.from(hex, 'hex'))).toStrictEqual(meeting);
      }
    });

    test('is exported under its own name, and may be null', async () => {
      expect(market.DateTimeOffset).toBe(market.OffsetTime);
      expect(new market.DateTimeOffset()).toMatchObject({ offsetMinutes: 0 });
      expect((await send('Times.Meeting', new Meeting())).value.End).toBeNull();
    });

    test('without its surrogate, --configure is suggested', () => {
      const { err } = importWith('--namespace', 'Times');
      expect(err).toMatch(/^Left out: Times.Meeting: .*\n.*name that method with --configure/m);
    });
  });

  describe('--configure', () => {
    const configure = (...names: string[]) =>
      importWith('--type', 'Venue', ...names.flatMap((name) => ['--configure', name]));
    const steps = ['Times.Setup.Configure', 'Steps.AddCode', 'Steps.AddOpens'];

    test.each([[steps], [['Steps.Create', ...steps]]])('runs all, in order: %j', (names) => {
      const result = configure(...names);
      expect(result.code).toBe(0);
      expect(Object.keys(new (classesOf(result).Venue)())).toEqual(['code', 'opens']);
    });

    test('refuses a method that would discard the work of those before it', () => {
      expect(configure('Steps.AddCode', 'Steps.Create')).toMatchObject({
        code: 2,
        err: expect.stringContaining('Steps.Create returns another model'),
      });
    });
  });
});
