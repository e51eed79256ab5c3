// What protobuf-net's model says, as src/cli/import/description.ts reads it.
// Internal members stay out of the JSON: they serve to make and to read sample values.

record Description(
    string Version,
    bool HasSpareModel,
    bool IncludesDateTimeKind,
    List<Root> Roots,
    List<Contract> Contracts,
    List<Enumeration> Enums,
    List<Service> Services,
    List<string> UnusedGenerics);

record Root(string Id, Shape Shape);

record TypeName(string Namespace, string[] Path, TypeName[] Arguments);

record Comment(string? Text, string? Obsolete);

abstract class Declared(Type type, string id)
{
    internal Type Type => type;
    public string Id => id;
    public TypeName Name { get; } = Names.Parts(type);
    public Comment? Comment { get; set; }
}

class Contract(Type type, string id) : Declared(type, id)
{
    internal object Meta = null!;
    internal Contract? Parent;
    internal ConstructorInfo? TupleConstructor;
    /// <summary>Whether a factory or a callback may set members before they are read.</summary>
    internal bool IsPreparedByCode;

    public string? Refusal { get; set; }
    public string? CustomSerializer { get; set; }
    public string? SchemaName { get; set; }
    public int Level { get; set; }
    public string? Base => Parent?.Id;
    public string? UnlinkedBase { get; set; }
    public bool IsAbstract { get; set; }
    public bool IsAutoTuple => TupleConstructor != null;
    public bool IsGroup { get; set; }
    public bool IsExtensible { get; set; }
    public bool IgnoresUnknownSubTypes { get; set; }
    public bool HasCallbacks { get; set; }
    public string? ConstructorError { get; set; }
    public List<InheritedInitializer> InheritedInitializers { get; } = [];
    public List<UncarriedInitializer> UncarriedInitializers { get; } = [];
    public List<string> UnorderedMembers { get; } = [];
    public List<Reservation> Reserved { get; } = [];
    public List<SubType> SubTypes { get; } = [];
    public List<Member> Members { get; } = [];

    internal IEnumerable<Contract> Chain => (Parent?.Chain ?? []).Append(this);
}

record InheritedInitializer(string Owner, int Number, string Value);

record UncarriedInitializer(string Owner, int Number, bool IsAppendedTo);

record Reservation(int From, int To, string? Name);

record SubType(int Number, string Id, bool IsGroup);

class Member(MemberInfo info, int number, Shape shape)
{
    internal MemberInfo Info => info;
    internal MemberInfo? Backing;
    internal MethodInfo? GetSpecified;
    internal MethodInfo? SetSpecified;

    public int Number => number;
    public string Name => info.Name;
    public Shape Shape => shape;
    public Comment? Comment { get; set; }
    public string? SchemaName { get; set; }
    public int Level { get; set; }
    public string Format { get; set; } = "Default";
    public string KeyFormat { get; set; } = "Default";
    public string ValueFormat { get; set; } = "Default";
    public bool IsRequired { get; set; }
    public bool IsPacked { get; set; }
    public bool OverwritesList { get; set; }
    public bool IsNeverNull { get; set; }
    public bool IsOverride { get; set; }
    public bool TracksReferences { get; set; }
    public bool SupportsNull { get; set; }
    public string? ValueWrapper { get; set; }
    public string? CollectionWrapper { get; set; }
    public string? Guard => GetSpecified?.Name;
    public string? Union { get; set; }
    public string? Default { get; set; }
    public string? Initializer { get; set; }
    public bool? StartsAsDefault { get; set; }
    public bool MayStartOtherwise { get; set; }
}

class Shape(string kind, Type type)
{
    /// <summary>Without its Nullable.</summary>
    internal Type Type => type;
    internal Enumeration? Enum;
    internal Contract? Contract;
    internal MethodInfo? ToWire;
    internal MethodInfo? FromWire;
    internal bool IsSpelled => kind is "scalar" or "enum";

    public string Kind => kind;
    public bool CanBeNull { get; set; }
    public string? Id => Contract?.Id ?? Enum?.Id;
    public string? Scalar { get; init; }
    public Shape? Key { get; init; }
    public Shape? Item { get; init; }
    public Shape? Wire { get; init; }
    public string? Format { get; init; }
    public int? Level { get; init; }
    public string? Reason { get; init; }
}

class Enumeration(Type type, string id) : Declared(type, id)
{
    /// <summary>protobuf-net 2 can give a value another number on the wire.</summary>
    internal Dictionary<object, int> WireNumbers = [];

    public string Underlying { get; set; } = "";
    public bool IsFlags { get; set; }
    public List<EnumValue> Values { get; } = [];
}

record EnumValue(string Name, string Number, Comment? Comment);

class Service(Type type) : Declared(type, Names.Of(type))
{
    public string? WireName { get; set; }
    public string? Refusal { get; set; }
    public List<Operation> Operations { get; } = [];
    public List<string> UnboundMethods { get; } = [];
    public List<string> UnboundInterfaces { get; } = [];
}

/// <summary>No request or response means an empty message.</summary>
record Operation(string Name, string WireName, string Kind, Shape? Request, Shape? Response, Comment? Comment);
