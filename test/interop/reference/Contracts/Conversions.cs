// Twins of ../../twins/conversions.ts.
using ProtoBuf;

/// <summary>The layout of 'object'.</summary>
[ProtoContract]
public class Boxed
{
    [ProtoMember(1)] public int? Int32;
    [ProtoMember(2)] public string String;
    [ProtoMember(3)] public byte[] Bytes;
    [ProtoMember(4)] public double? Double;
    [ProtoMember(5)] public bool? Bool;
    [ProtoMember(6)] public long? Int64;
    [ProtoMember(7)] public DateTime? Date;
}

[ProtoContract(Surrogate = typeof(Channels))]
public class Colour
{
    public int Rgb;
}

[ProtoContract]
public class Channels
{
    [ProtoMember(1)] public int Red;
    [ProtoMember(2)] public int Green;
    [ProtoMember(3)] public int Blue;

    public static implicit operator Channels(Colour colour) => colour is null
        ? null
        : new() { Red = colour.Rgb >> 16, Green = colour.Rgb >> 8 & 255, Blue = colour.Rgb & 255 };

    public static implicit operator Colour(Channels channels) => channels is null
        ? null
        : new() { Rgb = channels.Red << 16 | channels.Green << 8 | channels.Blue };
}

public class Percent
{
    public int Points;

    public static int ToWire(Percent percent) => percent?.Points ?? 0;

    public static Percent FromWire(int points) => new() { Points = points };
}
