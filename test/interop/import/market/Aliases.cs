// Members that share their storage, so that what is sent for one can overwrite the other.
using ProtoBuf;

namespace Aliases;

[ProtoContract(SkipConstructor = true)]
[ProtoInclude(10, typeof(Trade)), ProtoInclude(11, typeof(Forecast)), ProtoInclude(12, typeof(Guess))]
[ProtoInclude(13, typeof(Lot)), ProtoInclude(14, typeof(Halt))]
public abstract class Point { [ProtoMember(1)] public virtual decimal Amount { get; set; } }

[ProtoContract(SkipConstructor = true)]
public class Trade : Point { [ProtoMember(2)] public decimal Price { get => Amount; set => Amount = value; } }

// These three start with another amount, but protobuf-net does not run the first one's constructor.
[ProtoContract(SkipConstructor = true)] public class Forecast : Point { public Forecast() => Amount = Environment.ProcessorCount; }
[ProtoContract] public class Guess : Point { public Guess() => Amount = Environment.ProcessorCount; }
[ProtoContract, ProtoInclude(10, typeof(OddLot))] public class Lot : Point { public Lot() => Amount = 100; }

[ProtoContract] public class OddLot : Lot { public OddLot() => Amount = 0; }
[ProtoContract] public class Halt : Point;

/// <summary>A time is written even when nothing has set it.</summary>
[ProtoContract, ProtoInclude(10, typeof(Closed))]
public class Opened { [ProtoMember(1)] public DateTime Time { get; set; } }

[ProtoContract]
public class Closed : Opened { [ProtoMember(1)] public DateTime EndTime { get => Time; set => Time = value; } }

[ProtoContract] public class Bar { [ProtoMember(1)] public int Close { get; set; } }

[ProtoContract]
public class Renamed
{
    [ProtoMember(1)] public string Name { get; set; } = "none";
    [ProtoMember(2)] public string Title { get => Name; set => Name = value; }
    [ProtoMember(3)] public int Seconds { get; set; } = 60;
    [ProtoMember(4)] public long Millis { get => Seconds * 1000L; set => Seconds = (int)(value / 1000); }
    [ProtoMember(5)] public Bar Bar { get; set; } = new();
    [ProtoMember(6, IsRequired = true)] public int Last { get => Bar.Close; set => Bar.Close = value; }
    [ProtoMember(7)] public int Apart { get; set; } = 7;
}
