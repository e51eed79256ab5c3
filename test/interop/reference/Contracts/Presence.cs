// Twins of ../../twins/presence.ts.
using System.ComponentModel;
using ProtoBuf;

[ProtoContract]
public class Defaults
{
    [ProtoMember(1), DefaultValue(3)] public int Retries = 3;
    [ProtoMember(2), DefaultValue(true)] public bool Enabled = true;
    [ProtoMember(3), DefaultValue("en")] public string Language = "en";
    [ProtoMember(4), DefaultValue(Status.Placed)] public Status Status = Status.Placed;
    [ProtoMember(5), DefaultValue(0.5)] public double Ratio = 0.5;
    [ProtoMember(6), DefaultValue(-1L)] public long Limit = -1;
    [ProtoMember(7, IsRequired = true), DefaultValue(7)] public int Always = 7;
}

[ProtoContract]
public class Conditional
{
    [ProtoMember(1)] public int Count;
    [ProtoMember(2)] public int Score;
    [ProtoMember(3)] public bool Scored;

    public bool CountSpecified { get; set; }

    public bool ShouldSerializeScore() => Scored;
}

[ProtoContract]
public class Choice
{
    DiscriminatedUnion64Object union;

    [ProtoMember(1)]
    public int? Number { get => union.Is(1) ? union.Int32 : null; set => union = new(1, value.Value); }

    [ProtoMember(2)]
    public string Text { get => union.Is(2) ? (string)union.Object : null; set => union = new(2, value); }

    [ProtoMember(3)]
    public Address Address { get => union.Is(3) ? (Address)union.Object : null; set => union = new(3, value); }
}

[ProtoContract]
public class Initialized
{
    [ProtoMember(1)] public int Count = 5;
    [ProtoMember(2)] public List<int> Items = [9];
    [ProtoMember(3)] public string Label = "new";
}

[ProtoContract(SkipConstructor = true)]
public class Unconstructed
{
    [ProtoMember(1)] public int Count = 5;
    [ProtoMember(2)] public string Label = "new";
}
