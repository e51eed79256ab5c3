// Twins of ../../twins/versions.ts.
using ProtoBuf;

[ProtoContract, ProtoInclude(10, typeof(OldClick))]
public class OldEvent : Extensible
{
    [ProtoMember(2)] public int Id;
}

[ProtoContract]
public class OldClick : OldEvent
{
    [ProtoMember(2)] public int X;
}

[ProtoContract, ProtoInclude(10, typeof(NewClick))]
public class NewEvent
{
    [ProtoMember(1)] public string Source;
    [ProtoMember(2)] public int Id;
    [ProtoMember(3)] public double Weight;
    [ProtoMember(4, DataFormat = DataFormat.Group)] public Address Place;
}

[ProtoContract]
public class NewClick : NewEvent
{
    [ProtoMember(1)] public List<long> Times;
    [ProtoMember(2)] public int X;
    [ProtoMember(3)] public float Pressure;
}
