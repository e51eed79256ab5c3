// What only protobuf-net 2 has, or does in its own way.
using System;
using System.Collections.Generic;
using ProtoBuf;

namespace Legacy
{
    public enum Colour { [ProtoEnum(Value = 10)] Red, [ProtoEnum(Value = 0)] Green, [ProtoEnum(Value = 30)] Blue }

    [Flags] public enum Wide : long { None = 0, One = 1, Two = 2 }

    [ProtoContract, ProtoInclude(20, typeof(Special))]
    public class Item
    {
        [ProtoMember(1)] public Colour Colour;
        [ProtoMember(2)] public Wide Wide;
        [ProtoMember(3), ProtoMap(KeyFormat = DataFormat.ZigZag, ValueFormat = DataFormat.FixedSize)] public Dictionary<int, long> Counts;
        [ProtoMember(4), ProtoMap(ValueFormat = DataFormat.FixedSize)] public Dictionary<bool, int> Flags;
        [ProtoMember(5), ProtoMap(ValueFormat = DataFormat.FixedSize)] public Dictionary<Wide, int> ByEnum;
        [ProtoMember(6)] public Dictionary<string, List<int>> Lists;
        [ProtoMember(7, DataFormat = DataFormat.WellKnown)] public DateTime Stamp;
        [ProtoMember(8)] public Tuple<string, decimal> Pair;
        [ProtoMember(9, IsPacked = true)] public int[] Packed;
        [ProtoMember(10)] public IDictionary<string, Guid> Ids;
        [ProtoMember(11)] public Uri Link;
    }

    [ProtoContract]
    public class Special : Item
    {
        [ProtoMember(1, AsReference = true)] public Item Parent;
        [ProtoMember(2)] public TimeSpan? Wait;
    }
}
