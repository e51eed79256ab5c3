import fc from 'fast-check';
import {
  enumOf,
  mapOf,
  ProtoContract,
  ProtoInclude,
  ProtoMember,
  RuntimeTypeModel,
  Serializer,
  tupleOf,
} from 'protocontract';
import { fromJsonString } from 'protocontract/json';
import { type DotnetProgram, startProject } from './dotnet';
import { notate, toHex } from './notation';
import { twins } from './twins';
import { nameOf, type Twin, without } from './twins/twin';

const seed = Number(process.env.SEED ?? 1);
let dotnet: DotnetProgram;

beforeAll(() => void (dotnet = startProject('text-json')));
afterAll(() => dotnet.stop());

function textOf({ csharp }: Twin, value: unknown) {
  dotnet.writeLine(JSON.stringify({ type: csharp, value: notate(value) }));
  return dotnet.readLine();
}

// A char is a number here and a string there. System.Text.Json knows nothing of surrogates.
const hasOtherShape = ({ csharp }: Twin) => /\b(char|Colour|Percent)\b/.test(csharp);

// It throws on an infinite key.
const writable = (twin: Twin) =>
  twin.csharp.includes('Dictionary<double')
    ? without(twin, (holder) => ![...(holder as { value }).value.keys()].every(Number.isFinite))
    : twin;

const cases = twins.filter((twin) => !twin.prefix && !hasOtherShape(twin)).map(writable);

test.each(cases.map((twin) => [nameOf(twin), twin] as const))('reads %s', async (_, twin) => {
  const model = RuntimeTypeModel.create(twin.model);
  const bytesOf = (value) => toHex(model.for(twin.type).serialize(value));
  // It has the members of a base that its contract leaves out.
  const ignoreUnknownKeys = twin.csharp === 'Unlinked';
  const examples = Object.values(twin.examples).map((value): [unknown] => [value]);
  const check = async (value) => {
    const text = await textOf(twin, value);
    const read = fromJsonString(twin.type, text, { ignoreUnknownKeys, model });
    expect([text, bytesOf(read)]).toEqual([text, bytesOf(value)]);
  };
  const numRuns = examples.length + 30;
  await fc.assert(fc.asyncProperty(twin.arbitrary, check), { seed, examples, numRuns });
});

@ProtoContract()
@ProtoInclude(10, () => Card)
class Payment {
  @ProtoMember(1, 'decimal') amount = '0';
}

@ProtoContract()
class Card extends Payment {
  @ProtoMember(1, 'string') holder?: string;
}

@ProtoContract()
class Booking {
  @ProtoMember(1, 'int64') bookingId = 0n;
  @ProtoMember(2, 'datetime') made?: Date;
  @ProtoMember(3, 'datetime') leaves?: Date;
  @ProtoMember(4, 'timespan') takes = 0;
  @ProtoMember(5, Payment) payment?: Payment;
  @ProtoMember(6, mapOf(enumOf({ None: 0, Meal: 1, Seat: 2 }), 'int32')) prices = new Map();
  @ProtoMember(7, tupleOf(['string', 'int32'])) seat?: [string, number];
  @ProtoMember(8, tupleOf(['string', 'int32'])) gate?: [string, number];
  @ProtoMember(9, 'string') note?: string;
}

test('the JSON of the plain web defaults gives the bytes that protobuf-net writes', async () => {
  dotnet.writeLine('booking');
  const booking = fromJsonString(Booking, await dotnet.readLine());
  expect(toHex(Serializer.serialize(booking))).toBe(await dotnet.readLine());
});
