// Initializers that C# reads into, and initializers whose value only C# knows.
using System.ComponentModel;
using System.Runtime.Serialization;
using ProtoBuf;

namespace Filled;

public static class Limits
{
    public static readonly int Max = 50, None = 0;
    public static readonly bool IsStrict = false;
    public static readonly Shared Shared = new() { Count = 1 };
    public static string Region() => Environment.GetEnvironmentVariable("FILLED_REGION") ?? "";
    public static Loaded? Load() => null;
}

[ProtoContract] public class Retry { [ProtoMember(1)] public int Tries; [ProtoMember(2), DefaultValue(5)] public int Delay = 5; }
[ProtoContract] public class First { [ProtoMember(1)] public Second? Next; }
[ProtoContract] public class Second { [ProtoMember(1)] public Third? Next; }
[ProtoContract] public class Third { [ProtoMember(1)] public Last Next; }
[ProtoContract] public struct Last { [ProtoMember(1)] public bool On; }
[ProtoContract] public struct Size { [ProtoMember(1)] public int Width; }
[ProtoContract] public class InTuple { [ProtoMember(1)] public int Count; }
[ProtoContract] public class Late { [ProtoMember(1)] public int Count; }
[ProtoContract] public class Loaded { [ProtoMember(1)] public int Count; }
[ProtoContract] public class Untouched { [ProtoMember(1)] public int Count; }
[ProtoContract] public class Item { [ProtoMember(1)] public int Count; }
[ProtoContract(SkipConstructor = true)] public class Skipped { [ProtoMember(1)] public int Count = 2; }

[ProtoContract(Surrogate = typeof(Cents))] public readonly struct Price(long amount) { public long Amount => amount; }

[ProtoContract]
public class Cents
{
    [ProtoMember(1)] public long Amount;

    public static implicit operator Cents(Price price) => new() { Amount = price.Amount };
    public static implicit operator Price(Cents? wire) => new(wire?.Amount ?? 0);
}

[ProtoContract]
public class Job
{
    public Job() => Late.Count = 4;

    [ProtoMember(1)] public Retry Retry { get; set; } = new() { Tries = 3, Delay = 9 };
    [ProtoMember(2)] public First Deep { get; } = new() { Next = new() { Next = new() { Next = new() { On = true } } } };
    [ProtoMember(3)] public Size Size = new() { Width = 8 };
    [ProtoMember(4)] public (InTuple, int) Pair = (new() { Count = 1 }, 2);
    [ProtoMember(5)] public Late Late = new();
    [ProtoMember(6)] public Loaded? Loaded = Limits.Load();
    [ProtoMember(7)] public Untouched Untouched = new();
    [ProtoMember(8)] public Skipped Skipped = new();
    [ProtoMember(9)] public Price Price = new(500);
}

[ProtoContract] public class Codes { [ProtoMember(1)] public List<int> All = []; }
[ProtoContract] public class Shared { [ProtoMember(1)] public int Count; }
[ProtoContract, ProtoInclude(5, typeof(Square))] public class Figure { [ProtoMember(1)] public int Sides; }
[ProtoContract] public class Square : Figure { [ProtoMember(1)] public int Width; }

/// <summary>No bytes can make C# forget these.</summary>
[ProtoContract]
public class Remnants
{
    [ProtoMember(1)] public List<Item> Items = [new() { Count = 1 }];
    [ProtoMember(2)] public Dictionary<string, Item> ByName = new() { ["a"] = new() { Count = 1 }, [""] = new() { Count = 2 } };
    [ProtoMember(3)] public byte[] Magic = [1, 2];
    [ProtoMember(4)] public Codes Codes = new() { All = [500] };
    [ProtoMember(5)] public Figure Figure = new Square { Sides = 4, Width = 2 };
    [ProtoMember(6)] public Shared Shared = Limits.Shared;
}

[ProtoContract]
public class Computed
{
    int? lazy;

    public Computed()
    {
        if (Limits.IsStrict) Sometimes = 7;
        Reset();
    }

    void Reset() => ByHelper = Limits.None;

    [ProtoMember(1)] public int Max { get; set; } = Limits.Max;
    [ProtoMember(2)] public Guid Id { get; set; } = Guid.NewGuid();
    [ProtoMember(3)] public DateTime At = DateTime.UtcNow;
    [ProtoMember(4)] public int ZeroToday = Limits.None;
    [ProtoMember(5)] public string Region = Limits.Region();
    [ProtoMember(6)] public int Sometimes;
    [ProtoMember(7)] public int ByHelper;
    [ProtoMember(8)] public int Lazy { get => lazy ?? Limits.Max; set => lazy = value; }
    [ProtoMember(9)] public byte[] Salt = Guid.NewGuid().ToByteArray()[..0];
    [ProtoMember(10, IsPacked = true, OverwriteList = true)] public int[] Ports = [80];
    [ProtoMember(11), DefaultValue(50)] public int Vouched = Limits.Max;
    [ProtoMember(12)] public string Later = null!;
    [ProtoMember(13)] public int Tries;
    [ProtoMember(14)] public Retry Retry = new() { Tries = Limits.Max };
}

[ProtoContract, ProtoInclude(5, typeof(Middle))] public class Top { [ProtoMember(1)] public int Level = 1; }
[ProtoContract, ProtoInclude(5, typeof(Bottom))] public class Middle : Top { public Middle() => Level = 2; }
[ProtoContract] public class Bottom : Middle { public Bottom() => Level = Limits.Max; }

[ProtoContract] public struct Started { public Started() { } [ProtoMember(1)] public int Count = 3; }
[ProtoContract] public class HoldsStarted { [ProtoMember(1)] public Started Started; }

[ProtoContract] public class Woken { [ProtoMember(1)] public int Count; }

[ProtoContract(SkipConstructor = true)]
public class Waking
{
    [ProtoMember(1)] public Woken? Woken;

    [OnDeserializing] void Wake(StreamingContext context) => Woken = new() { Count = 3 };
}

[ProtoContract]
public class Ring
{
    public Ring() => Peer = new(this);
    Ring(Ring peer) => (Peer, Turns) = (null, 2);

    [ProtoMember(1)] public Ring? Peer;
    [ProtoMember(2)] public int Turns;
}
