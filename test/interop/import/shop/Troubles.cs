// What cannot be carried over.
using ProtoBuf;
using ProtoBuf.Grpc.Configuration;
using ProtoBuf.Serializers;

namespace Troubles;

[ProtoContract(Serializer = typeof(ColourSerializer))]
public class Colour { public int Rgb; }

public class ColourSerializer : ISerializer<Colour>
{
    public SerializerFeatures Features => SerializerFeatures.CategoryMessage | SerializerFeatures.WireTypeString;
    public Colour Read(ref ProtoReader.State state, Colour value) => throw new NotImplementedException();
    public void Write(ref ProtoWriter.State state, Colour value) => throw new NotImplementedException();
}

[ProtoContract]
public class Car
{
    [ProtoMember(1)] public string? Model;
    [ProtoMember(2)] public List<Colour>? Colours;
}

[ProtoContract] public class Untyped { [ProtoMember(1)] public object? Anything; }

[ProtoContract] public class Twice { [ProtoMember(1)] public int A; [ProtoMember(1)] public int B; }

[ProtoContract] public class Jagged { [ProtoMember(1)] public List<List<int>>? Rows; }

[ProtoContract] public class Wrapped { [ProtoMember(1), NullWrappedValue] public Dictionary<int, int>? Counts; }

public record Paint(string Name, Colour Colour);

[ProtoContract] public class Tin { [ProtoMember(1)] public Paint? Paint; }

[ProtoContract] public class Endless<T> { [ProtoMember(1)] public Endless<Endless<T>>? Next; }

[ProtoContract] public class Start { [ProtoMember(1)] public Endless<int>? First; }

[ProtoContract] public class Unused<T> { [ProtoMember(1)] public T? Value; }

[ProtoContract, ProtoInclude(19001, typeof(FarSubType))]
public class Far { [ProtoMember(1)] public int Near; [ProtoMember(19500)] public int Away; }

[ProtoContract] public class FarSubType : Far;

[System.ServiceModel.ServiceContract] public class Workshop;

[Service]
public interface IGarage
{
    Task<Car> ParkAsync(Car car);
    Task<Colour> PaintAsync(Car car);
    Task<Car> SwapAsync(Car first, Car second);
    Task<int> CountAsync();
}
