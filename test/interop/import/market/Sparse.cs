// Collections whose items may be null, with nothing to carry a null.
using ProtoBuf;

namespace Sparse;

public enum Side { Buy, Sell }

[ProtoContract]
public class Depth
{
    [ProtoMember(1)] public List<int?> Sizes { get; set; }
    [ProtoMember(2)] public long?[] Ids { get; set; }
    [ProtoMember(3)] public List<Side?> Sides { get; set; }
    [ProtoMember(4)] public List<DateTime?> Times { get; set; }
    [ProtoMember(5)] public List<Guid?> Keys { get; set; }
    [ProtoMember(6)] public Dictionary<string, decimal?> Prices { get; set; }
    [ProtoMember(7, DataFormat = DataFormat.ZigZag)] public int?[] Moves { get; set; }
}

/// <summary>A contract that only looks like a list.</summary>
[ProtoContract(IgnoreListHandling = true)]
public class Book : List<List<int?>> { [ProtoMember(1)] public int Id { get; set; } }
