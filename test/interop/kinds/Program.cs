// Prints protobuf-net's bytes for each case of ../kinds.ts, as one line of JSON.
using System.ComponentModel;
using System.Text.Json;
using ProtoBuf;
using ProtoBuf.Meta;

var results = new Dictionary<string, string>();

void Write<T>(string name, T value, Action<RuntimeTypeModel> configure = null)
{
    var model = RuntimeTypeModel.Create();
    configure?.Invoke(model);
    var stream = new MemoryStream();
    model.Serialize(stream, value);
    results.Add(name, Convert.ToHexStringLower(stream.ToArray()));
}
void Held<T>(string name, T value) => Write(name, new Plain<T> { Value = value });
void At300<T>(string name, T value) => Write(name, new Level300<T> { Value = value });
void Rewrite<T>(string name, string hex) =>
    Write(name, RuntimeTypeModel.Create().Deserialize<T>(new MemoryStream(Convert.FromHexString(hex))));

var two = TimeSpan.FromSeconds(2);
var step = new Step("a", two);
var group = new Grouped { X = 1 };

Held("a name", Status.Paid);
Held("the name of zero", Status.Open);
Held("a number with no name", (Status)7);
Write("packed names", new Packed<Status[]> { Value = [Status.Paid, Status.Open] });
Held("names in a map", new Dictionary<Status, Status> { [Status.Open] = Status.Open });
Held("a long as text", long.MinValue);
Held("a ulong as text", ulong.MaxValue);
Held("a zero as text", 0L);
Write("packed longs as text", new Packed<long[]> { Value = [1, -1] });
Held("longs as text in a map", new Dictionary<long, long> { [0] = 0, [1] = 2 });

Held("a uint enum", Unsigned.Top);
Held("a long enum", Wide.High | Wide.Low);
Held("a negative long enum", (Wide)(-2));
Held("a ulong enum", Widest.Top);
Held("a long enum as a name", Wide.High);
Held("wide enums in a map", new Dictionary<Unsigned, Wide> { [0] = 0 });
Write("packed long enums", new Packed<Wide[]> { Value = [Wide.High, 0] });

Held("a tuple", ("a", 0));
Held("a tuple with a null", ((string)null, 0));
Write("a tuple at the root", ("a", 0));
Held("a KeyValuePair", new KeyValuePair<int, bool>(0, false));
Held("a tuple of zeros", (TimeSpan.Zero, Guid.Empty, 0m, Status.Open, 0.0));
Held("a tuple of collections", (new[] { 1, 2 }, new Dictionary<int, int> { [0] = 0 }));
Held("a tuple of nine", (1, 2, 3, 4, 5, 6, 7, 8, 9));
Held("a list of tuples", new[] { (1, "a"), (0, "") });
At300("a tuple at level 300", (two, Guid.Empty, 0m));

Held("a record", step);
Held("a record of zeros", new Step("", TimeSpan.Zero));
At300("a record at level 300", step);
At300("records in a list at level 300", new[] { step });
At300("records in a map of lists at level 300", new Dictionary<int, List<Step>> { [1] = [step] });
At300("a record in a tuple at level 300", (1, step));
Write("a record at the root of a level-300 model", step, model => model.DefaultCompatibilityLevel = CompatibilityLevel.Level300);

Held("IsGroup", group);
Write("IsGroup at the root", group);
Write("IsGroup in a root list", new List<Grouped> { group });
Held("IsGroup in a map", new Dictionary<Grouped, Grouped> { [group] = group });
Held("IsGroup in a tuple", (1, group));
Held("IsGroup on a subtype, held as itself", new GroupedSub());
Held<Base>("IsGroup on a subtype, held as its base", new GroupedSub());

Write("no implicit zero defaults", new Zeros(), model => model.UseImplicitZeroDefaults = false);
Write<Once>("members annotated again", new Twice { Count = 5, Items = [1] });

Held("keys that are lists", new Dictionary<List<int>, string> { [[1, 2]] = "a", [[3]] = "c", [[]] = "b" });
Held("keys that are lists of strings", new Dictionary<string[], int> { [["a", "b"]] = 0 });
At300("keys that are lists at level 300", new Dictionary<List<TimeSpan>, TimeSpan> { [[two]] = two });

var stamp = new DateTime(638_000_000_001_234_567, DateTimeKind.Utc);
Held("ticks", stamp);
At300("ticks in a Timestamp", stamp);
Write("ticks in eight bytes", new Fixed<DateTime> { Value = stamp });
Held("ticks before 1970", new DateTime(1_234_567));
Held("the start of the last millisecond", DateTime.MaxValue.AddTicks(-9999));
Rewrite<Level300<DateTime>>("a Timestamp twice", "0a02083c0a0410c0843d");
Rewrite<Plain<DateTime>>("a DateTime twice", "0a0208020a021001");
Rewrite<Level300<TimeSpan>>("a Duration of 150 ns", "0a03109601");

Console.WriteLine(JsonSerializer.Serialize(results));

enum Status { Open, Paid }
enum Unsigned : uint { Top = uint.MaxValue }
[Flags] enum Wide : long { Low = 1, High = 1L << 40 }
enum Widest : ulong { Top = ulong.MaxValue }

record Step(string Name, TimeSpan Took);

[ProtoContract] class Plain<T> { [ProtoMember(1)] public T Value; }
[ProtoContract] class Packed<T> { [ProtoMember(1, IsPacked = true)] public T Value; }
[ProtoContract] class Fixed<T> { [ProtoMember(1, DataFormat = DataFormat.FixedSize)] public T Value; }
[ProtoContract, CompatibilityLevel(CompatibilityLevel.Level300)] class Level300<T> { [ProtoMember(1)] public T Value; }

[ProtoContract(IsGroup = true)] class Grouped { [ProtoMember(1)] public int X; }
[ProtoContract, ProtoInclude(10, typeof(GroupedSub))] class Base;
[ProtoContract(IsGroup = true)] class GroupedSub : Base;

[ProtoContract]
class Zeros
{
    [ProtoMember(1)] public int Count = 0;
    [ProtoMember(2)] public TimeSpan Took = default;
    [ProtoMember(3), DefaultValue(3)] public int Tries = 3;
}

[ProtoContract, ProtoInclude(10, typeof(Twice))]
class Once
{
    [ProtoMember(1)] public virtual int Count { get; set; }
    [ProtoMember(3)] public virtual List<int> Items { get; set; }
}

[ProtoContract]
class Twice : Once
{
    [ProtoMember(2)] public override int Count { get; set; }
    [ProtoMember(4)] public override List<int> Items { get; set; }
}
