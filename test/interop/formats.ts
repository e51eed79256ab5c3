// Every type with every DataFormat, in every place: as C#, and as someone would port it by hand.
import { DataFormat, defineContract, enumOf, mapOf, surrogate, tupleOf } from 'protocontract';
import { make } from '../support/people';

class Item {
  id = 0;
}
defineContract(Item).add(1, 'id', 'int32');

const item = make(Item, { id: 3 });
const guid = '00112233-4455-6677-8899-aabbccddeeff';
const date = new Date('2024-02-29T12:00:00Z');
const [GUID, DATE] = [`new Guid("${guid}")`, 'new DateTime(2024, 2, 29, 12, 0, 0)'];
const standIn = (wire) => surrogate(wire, { toWire: (each) => each, fromWire: (each) => each });

/** By its C# name: a value in C#, the type expression that the porting page gives, and that value. */
const TYPES = {
  sbyte: ['-3', 'int32', -3],
  short: ['-3', 'int32', -3],
  int: ['-3', 'int32', -3],
  long: ['-3', 'int64', -3n],
  byte: ['3', 'uint32', 3],
  ushort: ['3', 'uint32', 3],
  uint: ['3', 'uint32', 3],
  ulong: ['3', 'uint64', 3n],
  char: ["'a'", 'uint32', 97],
  bool: ['true', 'bool', true],
  float: ['1.5f', 'float', 1.5],
  double: ['1.5', 'double', 1.5],
  string: ['"a"', 'string', 'a'],
  Uri: ['new Uri("http://a/")', 'string', 'http://a/'],
  'byte[]': ['new byte[] { 1 }', 'bytes', Buffer.of(1)],
  DateOnly: ['new DateOnly(2024, 2, 29)', 'dateonly', '2024-02-29'],
  TimeOnly: ['new TimeOnly(1, 2, 3)', 'timeonly', '01:02:03'],
  Kind: ['Kind.Low', enumOf({ Low: -3 }), -3],
  Wide: ['Wide.Low', enumOf({ Low: -3n }, 'Wide', 'int64'), -3n],
  Item: ['new Item { Id = 3 }', Item, item],
  '(int, bool)': ['(3, true)', tupleOf(['int32', 'bool']), [3, true]],
  decimal: ['1.5m', 'decimal', '1.5'],
  Guid: [GUID, 'guid', guid],
  DateTime: [DATE, 'datetime', date],
  TimeSpan: ['TimeSpan.FromSeconds(2)', 'timespan', 2000],
  AsInt: ['new AsInt { Wire = -3 }', standIn('int32'), -3],
  AsZigZag: ['new AsZigZag { Wire = -3 }', standIn('sint32'), -3],
  AsString: ['new AsString { Wire = "a" }', standIn('string'), 'a'],
  AsDouble: ['new AsDouble { Wire = 1.5 }', standIn('double'), 1.5],
  AsItem: ['new AsItem { Wire = new Item { Id = 3 } }', standIn(Item), item],
};

/** protobuf-net cannot write a surrogate that is a DateTime or a Guid. */
const SURROGATES = {
  AsInt: ['int', 'Default'],
  AsZigZag: ['int', 'ZigZag'],
  AsString: ['string', 'Default'],
  AsDouble: ['double', 'Default'],
  AsItem: ['Item', 'Default'],
};

const member = (format: string, more = '') => `ProtoMember(1, DataFormat = ${format}${more})`;
const list = (isPacked: boolean) => ({
  source: (type, value, format) =>
    `[${member(format, `, IsPacked = ${isPacked}`)}] public List<${type}> Value; void Fill() => Value = [${value}, ${value}];`,
  port: (type, value, dataFormat) => [[type], [value, value], { dataFormat, isPacked }],
});

const PLACES = {
  member: {
    source: (type, value, format) =>
      `[${member(format)}] public ${type} Value; void Fill() => Value = ${value};`,
    port: (type, value, dataFormat) => [type, value, { dataFormat }],
  },
  list: list(false),
  packed: list(true),
  key: {
    source: (type, value, format) =>
      `[ProtoMember(1), ProtoMap(KeyFormat = ${format})] public Dictionary<${type}, int> Value; void Fill() => Value = new() { [${value}] = 1 };`,
    port: (type, value, keyFormat) => [mapOf(type, 'int32'), new Map([[value, 1]]), { keyFormat }],
  },
  value: {
    source: (type, value, format) =>
      `[ProtoMember(1), ProtoMap(ValueFormat = ${format})] public Dictionary<int, ${type}> Value; void Fill() => Value = new() { [1] = ${value} };`,
    port: (type, value, valueFormat) => [
      mapOf('int32', type),
      new Map([[1, value]]),
      { valueFormat },
    ],
  },
  // The format of the member itself, where that is a dictionary.
  map: {
    source: (type, value, format) =>
      `[${member(format)}] public Dictionary<int, ${type}> Value; void Fill() => Value = new() { [1] = ${value} };`,
    port: (type, value, dataFormat) => [
      mapOf('int32', type),
      new Map([[1, value]]),
      { dataFormat },
    ],
  },
};

function levelsOf(type: string) {
  return /^(decimal|Guid|DateTime|TimeSpan)$/.test(type) ? [200, 240, 300] : [200];
}

const placesOf = (type: string) =>
  Object.keys(PLACES).filter((place) => {
    if (place === 'map') return /^(int|Item|DateTime)$/.test(type);
    return (
      place !== 'packed' ||
      /^(s?byte|u?(short|int|long)|char|bool|float|double|Kind|Wide)$/.test(type)
    );
  });

export const CASES = Object.keys(TYPES)
  .flatMap((type) => levelsOf(type).map((level) => ({ type, level })))
  .flatMap((each) => placesOf(each.type).map((place) => ({ ...each, place })))
  .flatMap((each) => Object.keys(DataFormat).map((format) => ({ ...each, format })))
  .map((each, index) => ({ ...each, name: `Case${index}` }));

export type Case = (typeof CASES)[number];

/** The class and its value, with the format of the C# source or with another. */
export function portOf({ type, level, place, format }: Case, otherFormat = format) {
  const [, expression, sample] = TYPES[type];
  const [memberType, value, options] = PLACES[place].port(
    expression,
    sample,
    DataFormat[otherFormat],
  );
  class Holder {
    declare value;
  }
  defineContract(Holder, { compatibilityLevel: level as 200 }).add(1, 'value', memberType, options);
  return make(Holder, { value });
}

/** It prints the hex of each case that protobuf-net can write and read, as one line of JSON. */
export const PROGRAM = `
using System.Reflection;
using ProtoBuf;
using ProtoBuf.Meta;

Setup.Configure(RuntimeTypeModel.Default);
RuntimeTypeModel.Default.AutoCompile = false;
var results = new Dictionary<string, string>();
foreach (var type in typeof(Setup).Assembly.GetTypes().Where(each => each.Name.StartsWith("Case")))
{
    var value = Activator.CreateInstance(type);
    type.GetMethod("Fill", BindingFlags.NonPublic | BindingFlags.Instance).Invoke(value, null);
    try
    {
        var stream = new MemoryStream();
        Serializer.NonGeneric.Serialize(stream, value);
        Serializer.NonGeneric.Deserialize(type, new MemoryStream(stream.ToArray()));
        results[type.Name] = Convert.ToHexStringLower(stream.ToArray());
    }
    catch (Exception) { }
}
Console.WriteLine(System.Text.Json.JsonSerializer.Serialize(results));

public enum Kind { Low = -3 }
public enum Wide : long { Low = -3 }
[ProtoContract] public class Item { [ProtoMember(1)] public int Id; }
${Object.entries(SURROGATES)
  .map(
    ([name, [wire]]) =>
      `public struct ${name} { public ${wire} Wire; public static ${wire} To(${name} each) => each.Wire; public static ${name} From(${wire} wire) => new() { Wire = wire }; }`,
  )
  .join('\n')}

public static class Setup
{
    public static void Configure(RuntimeTypeModel model)
    {
${Object.entries(SURROGATES)
  .map(
    ([name, [wire, format]]) =>
      `model.SetSurrogate<${name}, ${wire}>(${name}.To, ${name}.From, DataFormat.${format});`,
  )
  .join('\n')}
    }
}
${CASES.map(
  ({ name, type, level, place, format }) =>
    `[ProtoContract, CompatibilityLevel(CompatibilityLevel.Level${level})] public class ${name} { ${PLACES[place].source(type, TYPES[type][0], `DataFormat.${format}`)} }`,
).join('\n')}
`;
