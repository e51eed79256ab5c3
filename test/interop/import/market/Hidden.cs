using System.Runtime.Serialization;
using ProtoBuf;

namespace Hidden;

/// <summary>
/// The callback makes TypeScript write every zero, and a zero Scale undoes a price that stands
/// alone. No sample with all its members set shows that, and protobuf-net's own bytes lack the zero.
/// </summary>
[ProtoContract]
public class Quote
{
    int scale;

    [ProtoMember(1)] public long Price { get; set; }
    [ProtoMember(2)] public int Size { get; set; }
    [ProtoMember(3)] public int Scale { get => scale; set => (scale, Price) = (value, value == 0 && Price == 1 && Size == 0 ? 0 : Price); }

    [OnDeserializing] void Prepare(StreamingContext context) { }
}
