// Code that runs while protobuf-net reads, so that its own round trip changes a value.
using ProtoBuf;

namespace Effects;

[ProtoContract(SkipConstructor = true)]
public class Band
{
    bool isStarted;
    int floor, ceiling;

    [ProtoMember(1)] public int Floor { get => floor; set { Start(value); floor = value; } }
    [ProtoMember(2)] public int Ceiling { get => ceiling; set { Start(value); ceiling = value; } }

    void Start(int value)
    {
        if (!isStarted) (isStarted, floor, ceiling) = (true, value, value);
    }
}

[ProtoContract] public class Chart { [ProtoMember(1)] public List<Band> Bands { get; set; } }

[ProtoContract]
public class Capped
{
    int size;

    [ProtoMember(1)] public int Size { get => size; set => size = Math.Min(value, Limit); }
    [ProtoMember(2)] public int Limit { get; set; }
}

[ProtoContract]
public class Basket
{
    [ProtoMember(1)] public int Count { get; set; }
    [ProtoMember(2)] public bool HasItems { get => Count != 0; set { } }
}
