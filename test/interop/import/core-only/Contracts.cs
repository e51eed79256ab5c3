using ProtoBuf;

namespace CoreOnly;

[ProtoContract]
public class Price
{
    [ProtoMember(1)] public decimal Amount { get; set; }
    [ProtoMember(2)] public DateOnly Since { get; set; }
}
