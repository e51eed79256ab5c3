// The other ways in which protobuf-net can be told about a type.
using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.ComponentModel;
using System.Runtime.Serialization;
using System.Xml.Serialization;
using ProtoBuf;
using ProtoBuf.Meta;

namespace Shop.Corners;

[DataContract(Name = "WcfStyle")]
public class ByDataContract
{
    [DataMember(Order = 1)] public int First;
    [DataMember(Order = 2, IsRequired = true)] public double Second;
    [DataMember] public int Unordered;
}

[XmlType]
public class ByXml
{
    [XmlElement(Order = 1)] public int Count { get; set; }
    [XmlIgnore] public bool CountSpecified { get; set; }
    [XmlArray(Order = 2)] public string[]? Names { get; set; }
}

[ProtoContract(ImplicitFields = ImplicitFields.AllPublic, ImplicitFirstTag = 5)]
public class AllPublic
{
    public string? Zebra { get; set; }
    public int Apple { get; set; }
    public bool AppleSpecified { get; set; }
}

[ProtoContract(ImplicitFields = ImplicitFields.AllFields)]
public class AllFields
{
    int _hidden;
    public string? Shown { get; set; }
}

[ProtoContract, ProtoPartialMember(3, nameof(Width), DataFormat = DataFormat.FixedSize)]
public class Partial
{
    public uint Width { get; set; }
}

[ProtoContract(Name = ".shop.v1.Odd")]
public class Names
{
    [ProtoMember(1)] public int Constructor;
    [ProtoMember(2)] public int Size;
    [ProtoMember(3)] public bool SizeSpecified;
    [ProtoMember(4)] public int size;
    [ProtoMember(5)] public Map? Größe;
    [ProtoMember(6)] public Set? @class;
    [ProtoMember(7)] public HashSet<int>? Numbers;
}

[ProtoContract] public class Map { [ProtoMember(1)] public Dictionary<int, Date>? Dates; }

[ProtoContract] public class Date { [ProtoMember(1)] public DateTime When; }

public enum Set { NaN, Infinity, @default }

[ProtoContract, ProtoInclude(1, typeof(Circle)), ProtoInclude(2, typeof(Polygon), DataFormat = DataFormat.Group)]
public interface IShape
{
    [ProtoMember(3)] string? Label { get; set; }
}

[ProtoContract]
public class Circle : IShape
{
    [ProtoMember(1)] public float Radius { get; set; } = 0.1f;
    [ProtoMember(2)] public string? Label { get; set; }
}

[ProtoContract, ProtoInclude(5, typeof(Square))]
public abstract class Polygon : IShape
{
    [ProtoMember(3)] public bool AreaSpecified;
    public string? Label { get; set; }
    [ProtoMember(1)] public virtual int Sides { get; set; }
    [ProtoMember(2)] public int Hidden { get; set; }
}

[ProtoContract]
public class Square : Polygon
{
    [ProtoMember(3)] public double Area;
    [ProtoMember(1)] public override int Sides { get; set; }
    [ProtoMember(2)] public new string? Hidden { get; set; }
}

[ProtoContract] public struct Point { [ProtoMember(1)] public int X; [ProtoMember(2)] public int Y; }

[ProtoContract(IsGroup = true)] public class Grouped { [ProtoMember(1)] public int Id; }

public record Step(string Name, TimeSpan Took, int? Tries, List<int> Codes);

public readonly record struct Span(int From, int To);

[ProtoContract(SkipConstructor = true)]
public record Annotated([property: ProtoMember(1)] string Name, [property: ProtoMember(2)] int Age = 5);

[ProtoContract]
public class Holders
{
    [ProtoMember(1)] public List<IShape> Shapes = [];
    [ProtoMember(2)] public Polygon? Polygon;
    [ProtoMember(3)] public Point Origin;
    [ProtoMember(4)] public Point? Target;
    [ProtoMember(5)] public Grouped? Group;
    [ProtoMember(6)] public List<Grouped>? Groups;
    [ProtoMember(7)] public Dictionary<int, Grouped>? GroupsById;
    [ProtoMember(8)] public Step? Step;
    [ProtoMember(9)] public Span Span;
    [ProtoMember(10)] public (string, int) Pair;
    [ProtoMember(11)] public Tuple<Guid, Point>? Boxed;
    [ProtoMember(12)] public List<KeyValuePair<string, decimal>>? Pairs;
    [ProtoMember(13)] public (int?, bool) WithNull;
    [ProtoMember(14)] public (int, int, int, int, int, int, int, string, long) Long;
    [ProtoMember(15)] public Annotated? Annotated;
}

public enum Tiny : sbyte { Min = sbyte.MinValue, Max = sbyte.MaxValue }
public enum Small : ushort { None, Max = ushort.MaxValue }
public enum Unsigned : uint { None, Max = uint.MaxValue }
public enum Wide : long { Min = long.MinValue, Big = (1L << 40) + 1 }
[Flags] public enum Rights : ulong { Read = 1, Write = 2, Top = 1UL << 63 }
[Flags] public enum Days : byte { None = 0, Monday = 1, Tuesday = 2, Both = Monday | Tuesday, Alias = 1 }

[ProtoContract]
public class Enums
{
    [ProtoMember(1)] public Tiny Tiny;
    [ProtoMember(2)] public Small? Small;
    [ProtoMember(3)] public Unsigned Unsigned;
    [ProtoMember(4), DefaultValue(Wide.Big)] public Wide Wide = Wide.Big;
    [ProtoMember(5)] public Rights Rights;
    [ProtoMember(6, IsPacked = true)] public Days[]? Days;
    [ProtoMember(7)] public Dictionary<Wide, Rights>? ByWide;
}

[ProtoContract]
public class Defaults
{
    [ProtoMember(1), DefaultValue(7)] public int NotInitialized;
    [ProtoMember(2), DefaultValue(7)] public int? Nullable = 7;
    [ProtoMember(3), DefaultValue(7)] public int? StartsNull;
    [ProtoMember(4), DefaultValue(null)] public int WritesZero;
    [ProtoMember(5), DefaultValue("")] public string? Text = "";
    [ProtoMember(6), DefaultValue(0.1f)] public float Ratio = 0.1f;
    [ProtoMember(7), DefaultValue("00:00:02")] public TimeSpan Wait = TimeSpan.FromSeconds(2);
    [ProtoMember(8), DefaultValue(typeof(decimal), "1")] public decimal Rate = 1;
    [ProtoMember(9), DefaultValue('a')] public char Letter = 'a';
    [ProtoMember(10), DefaultValue(double.NaN)] public double Unknown = double.NaN;
    [ProtoMember(11)] public string? Label = "it's\n*/";
    [ProtoMember(12)] public byte[] Blob = [];
    [ProtoMember(13)] public DateOnly Day;
    [ProtoMember(14)] public TimeOnly Time;
    [ProtoMember(15), DefaultValue("2024-02-29")] public DateTime Since = new(2024, 2, 29);
}

[ProtoContract, CompatibilityLevel(CompatibilityLevel.Level200)]
public class Formats
{
    [ProtoMember(1, DataFormat = DataFormat.FixedSize)] public DateTime FixedDate;
    [ProtoMember(2, DataFormat = DataFormat.FixedSize)] public TimeSpan? FixedSpan;
    [ProtoMember(3, DataFormat = DataFormat.WellKnown)] public List<DateTime>? Stamps;
    [ProtoMember(4, DataFormat = DataFormat.Group)] public Guid GroupedId;
    [ProtoMember(5, DataFormat = DataFormat.FixedSize)] public string? Ignored;
    [ProtoMember(6, DataFormat = DataFormat.FixedSize)] public short Short;
    [ProtoMember(7, DataFormat = DataFormat.FixedSize)] public char Letter;
    [ProtoMember(8, DataFormat = DataFormat.FixedSize), CompatibilityLevel(CompatibilityLevel.Level300)] public Guid Compact;
    [ProtoMember(9, IsPacked = true)] public List<string>? NotPacked;
    [ProtoMember(10, IsPacked = true, DataFormat = DataFormat.ZigZag)] public List<int?>? Packed;
    [ProtoMember(11), ProtoMap(KeyFormat = DataFormat.ZigZag, ValueFormat = DataFormat.WellKnown)] public Dictionary<long, TimeSpan>? Waits;
    [ProtoMember(12, DataFormat = DataFormat.Group), ProtoMap(ValueFormat = DataFormat.Group)] public Dictionary<string, Point>? Points;
    [ProtoMember(13)] public nint Pointer;
    [ProtoMember(14)] public Type? Type;
    [ProtoMember(15)] public ReadOnlyMemory<byte> Memory;
    [ProtoMember(16)] public ArraySegment<byte> Segment = Array.Empty<byte>();
    [ProtoMember(17)] public ProtoBuf.WellKnownTypes.Timestamp Timestamp;
    [ProtoMember(18)] public ProtoBuf.WellKnownTypes.Duration? Duration;
    [ProtoMember(19)] public ProtoBuf.WellKnownTypes.Empty? Nothing;
}

public class Basket : List<string>;

[ProtoContract(IgnoreListHandling = true)]
public class NoList : List<int> { [ProtoMember(1)] public int Id; }

[ProtoContract]
public class Collections
{
    [ProtoMember(1)] public IEnumerable<int>? Enumerable;
    [ProtoMember(2)] public IReadOnlyList<string>? ReadOnly;
    [ProtoMember(3)] public ImmutableArray<long> Immutable;
    [ProtoMember(4)] public ImmutableDictionary<string, int>? ImmutableMap;
    [ProtoMember(5)] public ImmutableHashSet<Guid>? ImmutableSet;
    [ProtoMember(6)] public SortedSet<int>? Sorted;
    [ProtoMember(7)] public ISet<Priority>? Set;
    [ProtoMember(8)] public Queue<int>? Queue;
    [ProtoMember(9)] public Stack<int>? Stack;
    [ProtoMember(10)] public ConcurrentDictionary<bool, double>? Concurrent;
    [ProtoMember(11)] public ObservableCollection<Point>? Observable;
    [ProtoMember(12)] public Basket? Basket;
    [ProtoMember(13)] public NoList? NoList;
    [ProtoMember(14)] public Dictionary<Point, byte[]>? ByPoint;
    [ProtoMember(15)] public Dictionary<DateTime, List<decimal>>? Lists;
    [ProtoMember(16)] public IReadOnlyDictionary<Guid, int[]>? Arrays;
    [ProtoMember(17)] public Dictionary<string, Dictionary<int, Guid>>? Nested;
    [ProtoMember(18)] public Dictionary<List<int>, string>? ByList;
    [ProtoMember(19)] public Dictionary<(int, string), Step>? ByTuple;
    [ProtoMember(20), NullWrappedValue] public List<Address?>? Gaps;
    [ProtoMember(21), NullWrappedValue(AsGroup = true), NullWrappedCollection(AsGroup = true)] public int?[]? Wrapped;
    [ProtoMember(22), NullWrappedValue] public Dictionary<int, string?>? Texts;
    [ProtoMember(23), NullWrappedValue] public Guid? MaybeId;
    [ProtoMember(24)] public Dictionary<string, int?>? Unwrapped;
    [ProtoMember(25, OverwriteList = true)] public int[] Replaced = [1];
    [ProtoMember(26)] public Dictionary<string, List<Step>>? Steps;
}

[ProtoContract]
public class Open : Extensible { [ProtoMember(1)] public int Known; }

[ProtoContract(Surrogate = typeof(MoneyOnWire))]
public readonly struct Money(long cents)
{
    public long Cents => cents;
}

[ProtoContract]
public class MoneyOnWire
{
    [ProtoMember(1)] public long Cents;

    public static implicit operator MoneyOnWire(Money money) => new() { Cents = money.Cents };
    public static implicit operator Money(MoneyOnWire? wire) => new(wire?.Cents ?? 0);
}

[ProtoContract]
public class Priced
{
    [ProtoMember(1)] public Money Price;
    [ProtoMember(2, DataFormat = DataFormat.Group)] public List<Money>? History;
}

/// <summary>Known to protobuf-net only through <see cref="Setup"/>.</summary>
public class InCode
{
    public int Zero { get; set; }
    public Percent? Share { get; set; }
    public Sku Sku { get; set; }
    public List<Sku>? Skus { get; set; }
    public Dictionary<Sku, Percent>? Shares { get; set; }
    public DateTimeOffset At { get; set; }
    public Moment? Moment { get; set; }
    public List<int?>? Sparse { get; set; }
}

/// <summary>Sets itself up when it is first used.</summary>
[ProtoContract]
public class SelfMade
{
    static SelfMade() => RuntimeTypeModel.Default[typeof(SelfMade)].Add(4, nameof(Late));

    public int Late;
}

public class Percent { public int Points; }

public struct Sku { public string? Code; }

public class Moment { public DateTime At; }

public static class Setup
{
    public static void Configure(RuntimeTypeModel model)
    {
        Console.WriteLine("""{"result": "printed by the user's code"}""");
        model.SetSurrogate<Percent, int>(ToWire, ToPercent, DataFormat.ZigZag);
        model.SetSurrogate<Sku, string>(ToWire, ToSku);
        model.SetSurrogate<DateTimeOffset, long>(ToWire, ToOffset);
        model.SetSurrogate<Moment, ProtoBuf.WellKnownTypes.Timestamp>(ToWire, ToMoment);
        var type = model.Add(typeof(InCode), false).Add("Zero", "Share", "Sku", "Skus", "Shares", "At", "Moment");
        type.AddField(20, "Sparse").SupportNull = true;
    }

    public static void Throw() => throw new InvalidOperationException("no database");

    static int ToWire(Percent? percent) => percent?.Points ?? 0;
    static Percent ToPercent(int points) => new() { Points = points };
    static string ToWire(Sku sku) => sku.Code!;
    static Sku ToSku(string code) => new() { Code = code };
    static long ToWire(DateTimeOffset time) => time.UtcTicks;
    static DateTimeOffset ToOffset(long ticks) => new(ticks, TimeSpan.Zero);
    static ProtoBuf.WellKnownTypes.Timestamp ToWire(Moment? moment) => moment?.At ?? default;
    static Moment ToMoment(ProtoBuf.WellKnownTypes.Timestamp time) => new() { At = time };
}
