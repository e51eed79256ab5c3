using System.Collections;

/// <summary>Describes types, and all that they reach, from their MetaTypes.</summary>
class ContractReader(Model model, Docs docs)
{
    const int MaxGenericDepth = 8;

    readonly Dictionary<Type, Contract> contracts = [];
    readonly Dictionary<Type, Enumeration> enums = [];
    readonly Dictionary<Type, string> refusals = [];
    readonly HashSet<string> ids = [];
    readonly Queue<Contract> unread = [];
    readonly HashSet<Type> enclosing = [];

    public Model Model => model;
    public List<Root> Roots { get; } = [];
    public IEnumerable<Contract> Contracts => contracts.Values;
    /// <summary>The contracts whose members are known, at every level.</summary>
    public IEnumerable<Contract> Sound => Contracts.Where(each => each.Chain.All(level => level is { Refusal: null, CustomSerializer: null }));
    public IEnumerable<Enumeration> Enums => enums.Values;
    public IEnumerable<Type> Types => contracts.Keys;

    public void AddRoots(IEnumerable<Type> types)
    {
        // A tuple-like type takes its level from the first use that the model sees, so holders go first.
        foreach (var group in types.GroupBy(TypeFinder.IsMarked).OrderByDescending(group => group.Key))
        {
            Roots.AddRange(group.Select(type => new Root(Names.Of(type), ShapeOf(type))));
            ReadReached();
        }
    }

    public void ReadReached()
    {
        while (unread.TryDequeue(out var contract))
        {
            try
            {
                Read(contract);
            }
            catch (Exception error) when (!Failure.IsFatal(error))
            {
                contract.Refusal = Failure.Reason(error);
            }
        }
    }

    public WireShape ShapeOf(Type declared)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        if (DepthOf(type) > MaxGenericDepth || !enclosing.Add(type)) return Unsupported(type, "contains itself without end");
        try
        {
            var shape = refusals.TryGetValue(type, out var refusal) ? Unsupported(type, refusal) : Classify(type);
            shape.CanBeNull = type != declared || !type.IsValueType;
            return shape;
        }
        catch (Exception error) when (!Failure.IsFatal(error))
        {
            // The model keeps a type that it failed to add, and would not object a second time.
            return Unsupported(type, refusals[type] = $"is refused by protobuf-net: {Failure.Reason(error)}");
        }
        finally
        {
            enclosing.Remove(type);
        }
    }

    static int DepthOf(Type type) =>
        1 + (type.IsArray ? DepthOf(type.GetElementType()!) : type.GenericTypeArguments.Select(DepthOf).DefaultIfEmpty().Max());

    static WireShape Unsupported(Type type, string reason) => new("unsupported", type) { Reason = $"{Names.Of(type)} {reason}" };

    WireShape Classify(Type type)
    {
        if (type.IsEnum) return new("enum", type) { Enum = EnumOf(type) };
        if (Scalars.NameOf(type) is { } scalar && model.IsBuiltIn(type)) return new("scalar", type) { Scalar = scalar };
        if (model.ItemTypeOf(type, out var isMap) is { } item)
        {
            if (isMap) return new("map", type) { Key = ShapeOf(item.GenericTypeArguments[0]), Item = ShapeOf(item.GenericTypeArguments[1]) };
            var isSet = new[] { typeof(ISet<>), typeof(IReadOnlySet<>) }.Any(set => type.ArgumentsAs(set) != null);
            return new(isSet ? "set" : "list", type) { Item = ShapeOf(item) };
        }
        if (model.IsParseable(type)) return new("scalar", type) { Scalar = "String" };
        if (WellKnownTime(type) is { } time) return time;
        if (model.MetaOf(type) is not { } meta) return Unsupported(type, "is no contract, and protobuf-net has no serializer for it");
        if (meta.Get<Type?>("surrogateType", "surrogate") is not { } wire) return new("contract", type) { Contract = ContractOf(meta) };
        var serializer = meta.Get<object>("Serializer");
        if (serializer.Has("head")) serializer = serializer.Get<object>("head");
        return new("surrogate", type)
        {
            Wire = ShapeOf(wire),
            Name = Names.Parts(type),
            Format = $"{meta.Find<object>("surrogateDataFormat") ?? "Default"}",
            Level = Model.LevelOf(meta),
            ToWire = serializer.Get<MethodInfo>("toTail"),
            FromWire = serializer.Get<MethodInfo>("fromTail"),
        };
    }

    /// <summary>protobuf-net's own Timestamp and Duration have the bytes of a time at level 240.</summary>
    WireShape? WellKnownTime(Type type)
    {
        if (type is not { Namespace: "ProtoBuf.WellKnownTypes", Name: "Timestamp" or "Duration" }) return null;
        var time = type.Name == "Timestamp" ? typeof(DateTime) : typeof(TimeSpan);
        return new("surrogate", type)
        {
            Wire = ShapeOf(time),
            Format = "Default",
            Level = 240,
            ToWire = type.GetMethod("op_Implicit", [type]),
            FromWire = type.GetMethod("op_Implicit", [time]),
        };
    }

    string NewId(Type type) =>
        ids.Add(Names.Of(type)) ? Names.Of(type) : $"{Names.Of(type)} in {type.Assembly.GetName().Name}";

    Contract ContractOf(object meta)
    {
        var type = meta.Get<Type>("Type");
        if (contracts.TryGetValue(type, out var contract)) return contract;
        unread.Enqueue(contracts[type] = contract = new(type, NewId(type)) { Meta = meta });
        return contract;
    }

    void Read(Contract contract)
    {
        var (type, meta) = (contract.Type, contract.Meta);
        if (meta.Get<object?>("BaseType") is { } parent) contract.Parent = ContractOf(parent);
        // This one has a serializer of its own, which writes nothing.
        var isEmpty = type.FullName == "ProtoBuf.WellKnownTypes.Empty";
        if (meta.Find<Type>("SerializerType") is { } custom && !isEmpty)
        {
            contract.CustomSerializer = Names.Of(custom);
            return;
        }
        contract.Comment = docs.Of(type);
        contract.SchemaName = meta.Get<string?>("Name");
        contract.Level = Model.LevelOf(meta);
        contract.IsGroup = meta.Get<bool>("IsGroup");
        contract.IgnoresUnknownSubTypes = meta.Find<bool>("IgnoreUnknownSubTypes");
        contract.IsExtensible = type.GetInterfaces().Any(each => each.FullName is "ProtoBuf.IExtensible" or "ProtoBuf.ITypedExtensible");
        contract.IsAbstract = type.IsAbstract && meta.Get<Type?>("ConstructType") == null && meta.Get<object?>("factory") == null;
        contract.HasCallbacks = meta.Get<bool>("HasCallbacks");
        var callback = contract.HasCallbacks ? meta.Get<object>("Callbacks").Get<MethodInfo?>("BeforeDeserialize") : null;
        contract.Preparers.AddRange(new[] { meta.Get<MethodInfo?>("factory"), callback }.OfType<MethodInfo>());
        if (contract.HasCallbacks) SilenceCallbacks(meta);
        foreach (var reserved in meta.Find<IEnumerable>("_reservations") ?? Array.Empty<object>())
            contract.Reserved.Add(new(reserved.Get<int>("From"), reserved.Get<int>("To"), reserved.Get<string?>("Name")));
        foreach (var link in (object[])meta.Call("GetSubtypes")!)
        {
            var isGroup = $"{link.Get<object>("dataFormat")}" == "Group";
            contract.SubTypes.Add(new(link.Get<int>("FieldNumber"), ContractOf(link.Get<object>("DerivedType")), isGroup));
        }
        Check(meta);
        new MemberReader(this, docs, contract).Read();
        contract.UnlinkedBase = type.BaseType.Lineage().TakeWhile(each => each != contract.Parent?.Type)
            .Where(each => each.GetMembers(Reflect.Any | BindingFlags.DeclaredOnly).Any(IsNumbered))
            .Select(Names.Of).FirstOrDefault();
    }

    /// <summary>Building its serializer is how protobuf-net checks a contract. Its errors seldom name the member.</summary>
    static void Check(object meta)
    {
        foreach (var field in (object[])meta.Call("GetFields")!)
        {
            try
            {
                field.Get<object>("Serializer");
            }
            catch (Exception error) when (!Failure.IsFatal(error))
            {
                throw new NotSupportedException($"its member {field.Get<MemberInfo>("Member").Name}: {Failure.Reason(error)}");
            }
        }
        meta.Get<object>("Serializer");
    }

    static bool IsNumbered(MemberInfo member) =>
        member.HasAttribute("ProtoBuf.ProtoMemberAttribute") || member.HasAttribute("System.Runtime.Serialization.DataMemberAttribute");

    /// <summary>A callback could change a sample between its making and its bytes.</summary>
    static void SilenceCallbacks(object meta)
    {
        var callbacks = meta.Get<object>("Callbacks");
        foreach (var name in new[] { "beforeSerialize", "afterSerialize", "beforeDeserialize", "afterDeserialize" })
            callbacks.GetType().GetField(name, Reflect.Any)?.SetValue(callbacks, null);
    }

    Enumeration EnumOf(Type type)
    {
        if (enums.TryGetValue(type, out var known)) return known;
        var meta = model.MetaOf(type)!;
        var described = enums[type] = new(type, NewId(type))
        {
            Comment = docs.Of(type),
            IsFlags = type.IsDefined(typeof(FlagsAttribute)),
            // Version 2 writes every enum as an int.
            Underlying = model.IsVersion2 ? "Int32" : Enum.GetUnderlyingType(type).Name,
        };
        if (!meta.Get<bool>("EnumPassthru"))
        {
            foreach (var member in (object[])meta.Call("GetFields")!)
                described.WireNumbers[member.Get<FieldInfo>("Member").GetValue(null)!] = member.Get<int>("FieldNumber");
        }
        foreach (var field in type.GetFields(BindingFlags.Public | BindingFlags.Static).OrderBy(field => field.MetadataToken))
            described.Values.Add(new(field.Name, Scalars.Spell(described, field.GetValue(null)!), docs.Of(field)));
        return described;
    }
}
