// Twins of ../../twins/hierarchies.ts.
using ProtoBuf;

[ProtoContract, ProtoInclude(2, typeof(Dog)), ProtoInclude(100, typeof(Cat), DataFormat = DataFormat.Group)]
public class Animal
{
    [ProtoMember(1)] public string Name;
    [ProtoMember(3)] public int Age;
}

[ProtoContract, ProtoInclude(5, typeof(Puppy))]
public class Dog : Animal
{
    [ProtoMember(1)] public List<string> Tricks;
}

[ProtoContract]
public class Puppy : Dog
{
    [ProtoMember(1)] public Dog Mother;
}

[ProtoContract]
public class Cat : Animal
{
    [ProtoMember(1)] public uint Lives;
}

[ProtoContract]
public class Shelter
{
    [ProtoMember(1)] public List<Animal> Animals;
    [ProtoMember(2)] public Dog Guard;
    [ProtoMember(3)] public Dictionary<string, Animal> ByOwner;
}

[ProtoContract]
public class Unlinked : Address
{
    [ProtoMember(3)] public string Floor;
}

[ProtoContract]
public class Flattened
{
    [ProtoMember(1)] public string Street;
    [ProtoMember(2)] public int Number;
    [ProtoMember(3)] public string Floor;
}

public class Stray : Animal;

#if !V2
[ProtoContract(IgnoreUnknownSubTypes = true)]
public class Lenient
{
    [ProtoMember(1)] public int Id;
}

public class LenientProxy : Lenient;

[ProtoContract, ProtoInclude(10, typeof(Inherits300)), ProtoInclude(11, typeof(BackTo200))]
[CompatibilityLevel(CompatibilityLevel.Level300)]
public class Base300
{
    [ProtoMember(1)] public decimal Amount;
}

[ProtoContract]
public class Inherits300 : Base300
{
    [ProtoMember(1)] public decimal Extra;
}

[ProtoContract, CompatibilityLevel(CompatibilityLevel.Level200)]
public class BackTo200 : Base300
{
    [ProtoMember(1)] public decimal Extra;
}
#endif
