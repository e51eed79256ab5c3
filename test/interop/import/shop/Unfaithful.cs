using ProtoBuf;

namespace Unfaithful;

/// <summary>Writes another value than it holds, which only an exchange of values can show.</summary>
[ProtoContract]
public class Meter
{
    int reads;

    [ProtoMember(1)] public int Reading { get => ++reads * 1000; set => reads = 7; }
}

/// <summary>Reads another value than it is sent, from protobuf-net's own bytes too.</summary>
[ProtoContract]
public class Total
{
    int sum = 1;

    [ProtoMember(1)] public int Sum { get => sum; set => sum += value; }
}
