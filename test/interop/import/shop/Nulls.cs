// Nullable reference types inside tuples and generic types.
using ProtoBuf;
using ProtoBuf.Grpc.Configuration;

namespace Nulls;

[ProtoContract] public class Tag { [ProtoMember(1)] public int Id; }

[ProtoContract]
public class Box<T>
{
    [ProtoMember(1)] public T Value = default!;
    [ProtoMember(2)] public (T, int) Counted;
}

[ProtoContract] public class Sure<T> where T : notnull { [ProtoMember(1)] public (T, T?) Both; }

public record Pair<T>(T Left, int Right);

public class Rows : List<(string?, bool)>;

[ProtoContract]
public class Tuples
{
    [ProtoMember(1)] public (string?, int) Maybe;
    [ProtoMember(2)] public (string, int) Always = ("", 0);
    [ProtoMember(3)] public (Tag?, byte[]?, List<int>?)? Kinds;
    [ProtoMember(4)] public Tuple<string, Tuple<string?, int>?>? Nested;
    [ProtoMember(5)] public KeyValuePair<string, string?>[] Pairs = [];
    [ProtoMember(6)] public Dictionary<(string, int), List<(string?, int)>> Map = [];
    [ProtoMember(7)] public (int, int, int, int, int, int, int, string, string?)? Long;
    [ProtoMember(8)] public (int?, string?) AsClass;
    [ProtoMember(9)] public Box<string?>? Box;
    [ProtoMember(10)] public Pair<string?>? Pair;
    [ProtoMember(11)] public Sure<string>? Sure;
    [ProtoMember(12)] public Rows Rows = [];
#nullable disable
    [ProtoMember(13)] public (string, long) Oblivious;
#nullable enable
}

[Service] public interface INames { Task<Tuple<string?, int>> FindAsync(Tuple<string, int> query); }
