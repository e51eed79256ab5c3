// The ways in which a member gets its first value.
using System.Runtime.Serialization;
using ProtoBuf;

namespace Initials;

public enum Kind { None, Dog, Fish }

[ProtoContract, ProtoInclude(10, typeof(Dog)), ProtoInclude(11, typeof(Fish))]
public abstract class Pet(Kind kind)
{
    [ProtoMember(1)] public Kind Kind { get; set; } = kind;
    [ProtoMember(2)] public int Legs { get; set; } = 4;
    [ProtoMember(3)] public int? Age { get; set; }
}

[ProtoContract] public class Dog : Pet { public Dog() : base(Kind.Dog) => Age = 1; }

[ProtoContract] public class Fish : Pet { public Fish() : base(Kind.Fish) => Legs = 0; }

[ProtoContract, ProtoInclude(10, typeof(Circle))] public class Figure { [ProtoMember(1)] public int Sides; }

[ProtoContract] public class Circle : Figure { public Circle() => Sides = 1; }

public record Query(string Text = "*", int? Size = 20);

[ProtoContract]
public class Settings
{
    string mail = "a@b";

    [ProtoMember(1)] public string Mail { get => mail; set => mail = value; }
    [ProtoMember(2)] public DateTime Since { get; set; } = new(2020, 1, 2);
    [ProtoMember(3)] public Guid Id { get; set; } = Guid.NewGuid();
    [ProtoMember(4)] public List<string> Tags { get; set; } = ["new"];
    [ProtoMember(5, OverwriteList = true)] public List<string> Hosts { get; set; } = ["localhost"];
    [ProtoMember(6)] public Blank Spare { get; set; } = new() { Count = 1 };
    [ProtoMember(7)] public List<int> NoItems { get; set; } = [];
    [ProtoMember(8)] public Blank Blank { get; set; } = new();
    [ProtoMember(9)] public Query? Query { get; set; }
}

[ProtoContract] public class Blank { [ProtoMember(1)] public int Count; }

[ProtoContract(SkipConstructor = true)]
public class Prepared
{
    [ProtoMember(1)] public int Retries;

    [OnDeserializing] void Prepare(StreamingContext context) => Retries = 3;
}

[DataContract]
public class Unordered
{
    [DataMember(Order = 1)] public int Id;
    [DataMember] public string? Name;
    [DataMember, ProtoIgnore] public string? Secret;
}

[ProtoContract] public class Home { [ProtoMember(1)] public Pet? Pet; }
