/// <summary>Describes the members of one contract.</summary>
class MemberReader(ContractReader contracts, Docs docs, Contract contract)
{
    static readonly (string OfType, string OfMember)[] OrderedMarks =
    [
        ("System.Runtime.Serialization.DataContractAttribute", "System.Runtime.Serialization.DataMemberAttribute"),
        ("System.Xml.Serialization.XmlTypeAttribute", "System.Xml.Serialization.XmlElementAttribute"),
        ("System.Xml.Serialization.XmlTypeAttribute", "System.Xml.Serialization.XmlArrayAttribute"),
    ];

    public void Read()
    {
        if (contract.Meta.Get<bool>("IsAutoTuple"))
        {
            (contract.TupleConstructor, var parts) = Model.TuplePartsOf(contract.Meta);
            contract.Members.AddRange(parts.Select((part, index) => Describe(part, index + 1, contract.Level)));
            // protobuf-net takes it for a string there, which can crash the process.
            foreach (var member in contract.Members.Where(each => each.Shape.Type == typeof(Uri)))
                member.Shape = new("unsupported", typeof(Uri)) { Reason = "protobuf-net cannot write a Uri in a tuple, or in a record with no attributes" };
            return;
        }
        foreach (var field in (object[])contract.Meta.Call("GetFields")!) contract.Members.Add(Describe(field));
        contract.UnorderedMembers.AddRange(contract.Type.GetMembers(Reflect.Any | BindingFlags.DeclaredOnly)
            .Where(IsUnordered).Select(member => member.Name));
    }

    /// <summary>Marked for another serializer, which needs no number, and so unknown to protobuf-net.</summary>
    bool IsUnordered(MemberInfo info) =>
        OrderedMarks.Any(mark => contract.Type.HasAttribute(mark.OfType) && info.HasAttribute(mark.OfMember)) &&
        !IsIgnored(info) && !contract.Members.Any(member => member.Name == info.Name);

    bool IsIgnored(MemberInfo info) =>
        info.HasAttribute("ProtoBuf.ProtoIgnoreAttribute") || contract.Type.CustomAttributes.Any(attribute =>
            attribute.AttributeType.FullName == "ProtoBuf.ProtoPartialIgnoreAttribute" && info.Name.Equals(attribute.ConstructorArguments[0].Value));

    Member Describe(MemberInfo info, int number, int level) => new(info, number, contracts.ShapeOf(info.ValueType()))
    {
        Level = level,
        Comment = docs.Of(info),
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
        if (member.Shape.IsSpelled && field.Get<object?>("DefaultValue") is { } fallback) member.Default = Scalars.Spell(member.Shape, fallback);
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
