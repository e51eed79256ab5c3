// Answers each line of standard input with what System.Text.Json writes. See ../text-json.interop.ts.
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ProtoBuf;

// The web defaults skip fields, which the twins use, throw on NaN, and know no subtypes.
var forTwins = new JsonSerializerOptions(JsonSerializerDefaults.Web)
{
    IncludeFields = true,
    MaxDepth = 256,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { AddDerivedTypes } },
};
using var input = new StreamReader(Console.OpenStandardInput());

while (input.ReadLine() is { } line)
{
    if (line == "booking")
    {
        var stream = new MemoryStream();
        Serializer.Serialize(stream, Booking.Sample);
        Console.WriteLine(JsonSerializer.Serialize(Booking.Sample, JsonSerializerOptions.Web));
        Console.WriteLine(Convert.ToHexStringLower(stream.ToArray()));
        continue;
    }
    var request = JsonDocument.Parse(line, new() { MaxDepth = 256 }).RootElement;
    var type = TypeNames.Resolve(request.GetProperty("type").GetString());
    Console.WriteLine(JsonSerializer.Serialize(ValueParser.Parse(request.GetProperty("value"), type), type, forTwins));
}

// As [JsonDerivedType(typeof(Dog), nameof(Dog))] beside each [ProtoInclude].
static void AddDerivedTypes(JsonTypeInfo info)
{
    foreach (var type in SubTypesOf(info.Type))
        (info.PolymorphismOptions ??= new()).DerivedTypes.Add(new(type, type.Name));
}

static IEnumerable<Type> SubTypesOf(Type type) => type
    .GetCustomAttributes<ProtoIncludeAttribute>(false)
    .SelectMany(include => SubTypesOf(include.KnownType).Prepend(include.KnownType));
