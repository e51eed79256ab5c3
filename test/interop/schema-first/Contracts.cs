using System.ComponentModel;
using ProtoBuf;

namespace Zoo;

public enum Diet { Unknown, Plants, Meat }

[ProtoContract]
[ProtoInclude(10, typeof(Mammal))]
[ProtoInclude(11, typeof(Bird))]
public class Animal
{
    [ProtoMember(1)] public int Id { get; set; }
    [ProtoMember(2)] public string Name { get; set; }
    [ProtoMember(3)] public Diet Diet { get; set; }
    [ProtoMember(4)] public DateTime BornAt { get; set; }
}

[ProtoContract]
[ProtoInclude(5, typeof(Cat))]
public class Mammal : Animal
{
    [ProtoMember(1)] public TimeSpan Gestation { get; set; }
}

[ProtoContract]
public class Cat : Mammal
{
    [ProtoMember(1, DataFormat = DataFormat.ZigZag)] public int Lives { get; set; }
    [ProtoMember(2)] public Animal Friend { get; set; }
}

[ProtoContract]
public class Bird : Animal { }

[ProtoContract]
public class Enclosure
{
    [ProtoMember(1)] public Guid Key { get; set; }
    [ProtoMember(2)] public decimal Budget { get; set; }
    [ProtoMember(3)] public List<Animal> Animals { get; set; } = [];
    [ProtoMember(4)] public List<int> Loose { get; set; } = [];
    [ProtoMember(5, IsPacked = true)] public List<int> Packed { get; set; } = [];
    [ProtoMember(6)] public Dictionary<int, int> Visits { get; set; } = [];
    [ProtoMember(7)] public Dictionary<string, Animal> ByName { get; set; } = [];
    [ProtoMember(8)] public List<DateTime> Feedings { get; set; } = [];
    [ProtoMember(9)] public long Area { get; set; }
    [ProtoMember(10)] public byte[] Map { get; set; }
    [ProtoMember(11)] public string Note { get; set; }
    [ProtoMember(12), NullWrappedValue] public int? Capacity { get; set; }
    [ProtoMember(13), CompatibilityLevel(CompatibilityLevel.Level240)] public DateTime OpenedAt { get; set; }
    [ProtoMember(14)] public List<Diet> Diets { get; set; } = [];
    [ProtoMember(15)] public DateTime? ClosedAt { get; set; }
}

/// <summary>What proto3 cannot express, and proto2 and editions can.</summary>
[ProtoContract]
public class Gate
{
    [ProtoMember(1), DefaultValue(4)] public int Width { get; set; } = 4;
    [ProtoMember(2)] public int? Floor { get; set; }
    [ProtoMember(3, IsRequired = true)] public int Number { get; set; }
    [ProtoMember(4)] public Animal Guard { get; set; }
}
