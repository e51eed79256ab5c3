using ProtoBuf;

[ProtoContract]
[ProtoInclude(2, typeof(Parcel))]
public class Item : Extensible
{
    [ProtoMember(1)] public int Id { get; set; }
}

[ProtoContract]
public class Parcel : Item
{
    [ProtoMember(1)] public int Weight { get; set; }
}

[ProtoContract]
[CompatibilityLevel(CompatibilityLevel.Level300)]
public class Modern : Extensible
{
}

[ProtoContract]
public record Label
{
    [ProtoMember(1)] public string Text { get; set; }
    [ProtoMember(2)] public int Size { get; set; }
}

public enum Color { None, Red, Green }
