using System.Runtime.CompilerServices;

/// <summary>Describes the members of one contract.</summary>
class MemberReader(ContractReader contracts, Docs docs, Contract contract)
{
    static readonly NullabilityInfoContext Nullability = new();

    public void Read()
    {
        if (contract.Meta.Get<bool>("IsAutoTuple"))
        {
            (contract.TupleConstructor, var parts) = Model.TuplePartsOf(contract.Meta);
            contract.Members.AddRange(parts.Select((part, index) => Describe(part, index + 1, contract.Level)));
            return;
        }
        var constructed = Construct(contract.Type);
        var beingRead = contract.Meta.Get<bool>("UseConstructor") || contract.Type.IsAbstract
            ? constructed
            : RuntimeHelpers.GetUninitializedObject(contract.Type);
        var constants = MethodBodies.ConstantsSetBy(contract.Type);
        foreach (var field in (object[])contract.Meta.Call("GetFields")!)
        {
            var member = Describe(field);
            contract.Members.Add(member);
            if (member.Shape.Kind is not ("scalar" or "enum")) continue;
            if (field.Get<object?>("DefaultValue") is { } fallback) member.Default = Scalars.Spell(member.Shape, fallback);
            if (TrySpell(member, beingRead, out var start)) member.StartsAsDefault = start == member.Default;
            if (constants.Contains(member.Name) && TrySpell(member, constructed, out var initial)) member.Initializer = initial;
        }
    }

    /// <summary>A new instance, of a subtype if need be, or null if none can be made.</summary>
    object? Construct(Type type)
    {
        try
        {
            if (!type.IsAbstract) return Activator.CreateInstance(type, nonPublic: true);
            return ((object[])contracts.Model.MetaOf(type)!.Call("GetSubtypes")!)
                .Select(link => Construct(link.Get<object>("DerivedType").Get<Type>("Type")))
                .FirstOrDefault(instance => instance != null);
        }
        catch (Exception error) when (!Failure.IsFatal(error))
        {
            return null;
        }
    }

    static bool TrySpell(Member member, object? owner, out string? text)
    {
        text = null;
        try
        {
            if (owner != null && member.Info.ValueIn(owner) is { } value) text = Scalars.Spell(member.Shape, value);
            return owner != null;
        }
        catch (Exception error) when (!Failure.IsFatal(error))
        {
            return false;
        }
    }

    Member Describe(MemberInfo info, int number, int level) => new(info, number, contracts.ShapeOf(info.ValueType()))
    {
        Level = level,
        Comment = docs.Of(info),
        IsNeverNull = (info is FieldInfo field ? Nullability.Create(field) : Nullability.Create((PropertyInfo)info))
            .ReadState == NullabilityState.NotNull,
    };

    Member Describe(object field)
    {
        var info = field.Get<MemberInfo>("Member");
        var member = Describe(info, field.Get<int>("FieldNumber"), Model.LevelOf(field));
        member.Backing = field.Get<MemberInfo?>("BackingMember");
        member.GetSpecified = field.Get<MethodInfo?>("getSpecified");
        member.SetSpecified = field.Get<MethodInfo?>("setSpecified");
        member.SchemaName = field.Get<string>("Name");
        member.Format = $"{field.Get<object>("DataFormat")}";
        member.KeyFormat = $"{field.Get<object>("MapKeyFormat")}";
        member.ValueFormat = $"{field.Get<object>("MapValueFormat")}";
        member.IsRequired = field.Get<bool>("IsRequired");
        member.IsPacked = field.Get<bool>("IsPacked");
        member.OverwritesList = field.Get<bool>("OverwriteList");
        member.TracksReferences = field.Get<bool>("AsReference") || field.Get<bool>("DynamicType");
        member.SupportsNull = field.Get<bool>("SupportNull");
        member.ValueWrapper = WrapperOf(field, "NullWrappedValue");
        member.CollectionWrapper = WrapperOf(field, "NullWrappedCollection");
        if (info is PropertyInfo { GetMethod: { } getter })
        {
            member.IsOverride = getter.GetBaseDefinition().DeclaringType != getter.DeclaringType ||
                getter is { IsVirtual: true, IsPublic: true } && contract.Type.GetInterfaces().Any(each => each.GetProperty(info.Name) != null);
            member.Union = MethodBodies.UnionReadBy(getter);
        }
        return member;
    }

    static string? WrapperOf(object field, string flag) =>
        !field.Find<bool>(flag) ? null : field.Get<bool>($"{flag}Group") ? "group" : "message";
}
