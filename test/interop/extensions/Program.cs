using ProtoBuf;

// Answers each line. "append CASE" gives a message with the case's value at field 100, in hex.
// "get CASE HEX" says whether field 100 of that message holds the case's value.
const int Number = 100;
var date = new DateTime(2020, 1, 2, 3, 4, 5, DateTimeKind.Utc);
var guid = Guid.Parse("00112233-4455-6677-8899-aabbccddeeff");
var label = new Label { Text = "a", Size = 2 };

var cases = new Dictionary<string, Case>
{
    ["int32"] = One<Item, int>(-5),
    ["zero"] = One<Item, int>(0),
    ["zigzag"] = One<Item, int>(-5, DataFormat.ZigZag),
    ["fixed"] = One<Item, long>(-5, DataFormat.FixedSize),
    ["uint64"] = One<Item, ulong>(ulong.MaxValue),
    ["double"] = One<Item, double>(1.5),
    ["float"] = One<Item, float>(1.5f),
    ["bool"] = One<Item, bool>(false),
    ["string"] = One<Item, string>("héllo"),
    ["bytes"] = One<Item, byte[]>([1, 2, 3]),
    ["enum"] = One<Item, Color>(Color.Green),
    ["datetime"] = One<Item, DateTime>(date),
    ["timespan"] = One<Item, TimeSpan>(TimeSpan.FromSeconds(2)),
    ["guid"] = One<Item, Guid>(guid),
    ["decimal"] = One<Item, decimal>(1.50m),
    ["message"] = One<Item, Label>(label),
    ["group"] = One<Item, Label>(label, DataFormat.Group),
    ["subtype-value"] = new(
        () => Append<Item, Item>(DataFormat.Default, new Parcel { Id = 1, Weight = 2 }),
        bytes => Extensible.GetValue<Item>(Read<Item>(bytes), Number) is Parcel { Id: 1, Weight: 2 }),
    ["numbers"] = Many<Item, int>(1, 0, 2),
    ["messages"] = Many<Item, Label>(label, new Label { Text = "b" }),
    ["last-wins"] = new(
        () => Append<Item, int>(DataFormat.Default, 1, 2),
        bytes => Extensible.GetValue<int>(Read<Item>(bytes), Number) == 2),
    ["merged"] = new(
        () => Append<Item, Label>(DataFormat.Default, new Label { Text = "a" }, new Label { Size = 2 }),
        bytes => Extensible.GetValue<Label>(Read<Item>(bytes), Number) == label),
    ["on-subtype"] = One<Parcel, int>(7),
    ["on-base-level"] = new(
        () =>
        {
            var parcel = new Parcel();
            parcel.AppendValue(Number, 7, typeof(Item));
            return parcel;
        },
        bytes => Read<Parcel>(bytes).GetValue<int>(Number, typeof(Item)) == 7),
    ["level-300-datetime"] = One<Modern, DateTime>(date),
    ["level-300-guid"] = One<Modern, Guid>(guid),
    ["level-300-decimal"] = One<Modern, decimal>(1.50m),
};

while (Console.ReadLine()?.Split(' ') is [var verb, var name, .. var hex])
{
    try
    {
        Console.WriteLine(verb == "append"
            ? Write(cases[name].Append())
            : cases[name].IsIn(Convert.FromHexString(string.Concat(hex))).ToString());
    }
    catch (Exception error)
    {
        Console.WriteLine(error.Message.ReplaceLineEndings(" "));
    }
}

static Case One<TMessage, T>(T value, DataFormat format = DataFormat.Default) where TMessage : Extensible, new() => new(
    () => Append<TMessage, T>(format, value),
    bytes => Extensible.TryGetValue(Read<TMessage>(bytes), Number, format, out T read)
        && System.Collections.StructuralComparisons.StructuralEqualityComparer.Equals(read, value));

static Case Many<TMessage, T>(params T[] values) where TMessage : Extensible, new() => new(
    () => Append<TMessage, T>(DataFormat.Default, values),
    bytes => Extensible.GetValues<T>(Read<TMessage>(bytes), Number).SequenceEqual(values));

static TMessage Append<TMessage, T>(DataFormat format, params T[] values) where TMessage : Extensible, new()
{
    var message = new TMessage();
    foreach (var value in values) Extensible.AppendValue(message, Number, format, value);
    return message;
}

static TMessage Read<TMessage>(byte[] bytes) => Serializer.Deserialize<TMessage>(bytes.AsSpan());

static string Write(object message)
{
    var stream = new MemoryStream();
    Serializer.NonGeneric.Serialize(stream, message);
    return Convert.ToHexStringLower(stream.ToArray());
}

record Case(Func<object> Append, Func<byte[], bool> IsIn);
