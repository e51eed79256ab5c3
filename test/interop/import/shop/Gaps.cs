// Gaps that keep protobuf-net itself from writing a class, and gaps with unusual names.
using ProtoBuf;
using ProtoBuf.Grpc.Configuration;
using Troubles;

namespace Gaps;

public class Unmarked { public int Id { get; set; } }

[ProtoContract]
public class Cart
{
    [ProtoMember(1)] public int Id;
    [ProtoMember(2)] public List<Unmarked> Lines { get; } = [];
    [ProtoMember(3)] public Colour Colour { get; } = new();
    [ProtoMember(4)] public Untyped Refused = new();
    [ProtoMember(5)] public Dictionary<int, Colour> Colours => new() { [1] = new() };
}

[ProtoContract] public class Till { [ProtoMember(1)] public Cart Cart = new(); [ProtoMember(2)] public Rim? Rim; }

[ProtoContract(Serializer = typeof(ShadeSerializer))] public struct Shade;

public class ShadeSerializer : ProtoBuf.Serializers.ISerializer<Shade>
{
    public ProtoBuf.Serializers.SerializerFeatures Features => new ColourSerializer().Features;
    public Shade Read(ref ProtoReader.State state, Shade value) => throw new NotImplementedException();
    public void Write(ref ProtoWriter.State state, Shade value) => throw new NotImplementedException();
}

public record Rim(int Size, Shade Shade);

public record Link(Uri Target, int Id);

[ProtoContract] public class Page { [ProtoMember(1)] public Link? Link; }

[ProtoContract, ProtoInclude(5, typeof(Broken)), ProtoInclude(6, typeof(Whole))] public class Part { [ProtoMember(1)] public int Id; }
[ProtoContract] public class Broken : Part { [ProtoMember(1)] public object? Anything; }
[ProtoContract] public class Whole : Part;

[ProtoContract]
public class Outer
{
    [ProtoMember(1)] public object? Anything;

    [ProtoContract] public class Inner { [ProtoMember(1)] public Colour? Colour; }
}

[ProtoContract] public class Keyed<TKey, TValue> { [ProtoMember(1)] public Colour? Colour; }
[ProtoContract] public class HoldsKeyed { [ProtoMember(1)] public Keyed<int?, string[]>? Keyed; }
[ProtoContract(ImplicitFields = ImplicitFields.AllFields)] public class Fields { public Colour? Colour { get; set; } }

[ProtoContract]
public class Unbuildable
{
    public Unbuildable() => Id = int.Parse(Environment.GetEnvironmentVariable("GAPS_ID")!);

    [ProtoMember(1)] public int Id;
}

[ProtoContract] public class Stamped { [ProtoMember(1)] public DateTimeOffset At; }

[Service]
public interface ICarts
{
    Task<Whole> AddAsync(Unmarked item, ProtoBuf.Grpc.CallContext context = default);
    IAsyncEnumerable<Stamped> WatchAsync(Whole part, CancellationToken cancellation);
    ValueTask<Whole> FillAsync(IAsyncEnumerable<List<Unmarked>> items);
    Task<Whole> FindAsync(Guid id);
}

[Service]
public interface ITills
{
    Task<Whole> OpenAsync(Whole part);
    Task<Whole> OpenAsync(Whole first, Whole second);
}
