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

record Root(string Id, WireShape Shape)
{
    /// <summary>A type or an assembly that cannot be loaded.</summary>
    public static Root Unloaded(string id, string reason) => new(id, new("unsupported", typeof(void)) { Reason = reason });
}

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
    /// <summary>The factory and the callback that may set members before they are read.</summary>
    internal List<MethodInfo> Preparers = [];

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
    public List<MemberKey> UncarriedInitializers { get; } = [];
    public bool HasOwnAccessors { get; set; }
    public List<MemberKey> LinkedMembers { get; } = [];
    public List<string> UnorderedMembers { get; } = [];
    public List<Reservation> Reserved { get; } = [];
    public List<SubType> SubTypes { get; } = [];
    public List<Member> Members { get; } = [];

    internal IEnumerable<Contract> Chain => (Parent?.Chain ?? []).Append(this);
    internal IEnumerable<Contract> Family => SubTypes.SelectMany(link => link.Contract.Family).Append(this);
    internal IEnumerable<Member> AllMembers => Chain.SelectMany(level => level.Members);
    internal ConstructorInfo? Constructor => IsAutoTuple ? null : Type.GetConstructor(Reflect.Any & ~BindingFlags.Static, []);

    /// <summary>An instance as protobuf-net makes it to read into, before any factory or callback.</summary>
    internal object NewReadTarget() => Meta.Get<bool>("UseConstructor") && Constructor is { } constructor
        ? constructor.Invoke(null)
        : System.Runtime.CompilerServices.RuntimeHelpers.GetUninitializedObject(Type);

    /// <summary>This contract or the subtype of it that a value is written as.</summary>
    internal Contract Of(object value) => SubTypes.Find(link => link.Contract.Type.IsInstanceOfType(value))?.Contract.Of(value) ?? this;
}

record InheritedInitializer(string Owner, int Number, string Value);

record MemberKey(string Owner, int Number);

record Remnant(string Kind, string? Filler);

record Reservation(int From, int To, string? Name);

class SubType(int number, Contract contract, bool isGroup)
{
    internal Contract Contract => contract;

    public int Number => number;
    public string Id => contract.Id;
    public bool IsGroup => isGroup;
}

class Member(MemberInfo info, int number, WireShape shape)
{
    internal MemberInfo Info => info;
    internal MemberInfo? Backing;
    internal MethodInfo? GetSpecified;
    internal MethodInfo? SetSpecified;

    public int Number => number;
    public string Name => info.Name;
    public WireShape Shape { get; set; } = shape;
    public Comment? Comment { get; set; }
    public string? SchemaName { get; set; }
    public int Level { get; set; }
    public string Format { get; set; } = "Default";
    public string KeyFormat { get; set; } = "Default";
    public string ValueFormat { get; set; } = "Default";
    public bool IsRequired { get; set; }
    public bool IsPacked { get; set; }
    public bool OverwritesList { get; set; }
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
    public HashSet<string> StartsOtherwiseIn { get; } = [];
    public Remnant? Remnant { get; set; }

    internal string? Spell(object? value) => value != null && Shape.IsSpelled ? Scalars.Spell(Shape, value) : null;

    internal void MayStartOtherwiseIn(params Contract[] contracts) => StartsOtherwiseIn.UnionWith(contracts.Select(each => each.Id));

    internal bool TryRead(object? owner, out object? value) =>
        Failure.Try(() => owner == null ? null : info.ValueIn(owner), out value) && owner != null;
}

/// <summary>How protobuf-net writes a type, at one place where the type is used.</summary>
class WireShape(string kind, Type type)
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
    public bool IsNeverNull { get; set; }
    public WireShape[]? Parts { get; set; }
    public string? Id => Contract?.Id ?? Enum?.Id;
    public string? Scalar { get; init; }
    public WireShape? Key { get; set; }
    public WireShape? Item { get; set; }
    public WireShape? Wire { get; init; }
    public TypeName? Name { get; init; }
    public string? Format { get; init; }
    public int? Level { get; init; }
    public string? Reason { get; init; }

    internal WireShape Copy() => (WireShape)MemberwiseClone();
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
    public List<UnboundMethod> UnboundMethods { get; } = [];
    public List<string> UnboundInterfaces { get; } = [];
}

record UnboundMethod(string Name, List<Message> Messages);

record Message(string Id, WireShape Shape);

/// <summary>No request or response means an empty message.</summary>
record Operation(string Name, string WireName, string Kind, WireShape? Request, WireShape? Response, Comment? Comment)
{
    internal MethodInfo Method = null!;

    public WireShape? Request { get; set; } = Request;
    public WireShape? Response { get; set; } = Response;
}
