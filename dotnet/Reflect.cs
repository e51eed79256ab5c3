/// <summary>Reaches members by name, public or not. A Type as the target means its static members.</summary>
static class Reflect
{
    public const BindingFlags Any =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    static readonly Dictionary<(Type, string), MemberInfo?> Found = [];

    public static bool Has(this object target, string name) => Locate(target, name) != null;

    /// <summary>Reads the first of the names that exists, since versions name some members differently.</summary>
    public static T Get<T>(this object target, params string[] names) =>
        (T)(names.Select(name => Locate(target, name)).FirstOrDefault(member => member != null)
            ?? throw Missing(target, names[0])).ValueIn(target)!;

    /// <summary>Reads a member that older versions lack.</summary>
    public static T? Find<T>(this object target, string name) => target.Has(name) ? target.Get<T>(name) : default;

    public static void Set(this object target, string name, object? value) =>
        ((PropertyInfo)(Locate(target, name) ?? throw Missing(target, name))).SetValue(target, value);

    /// <summary>The first of these fields that exists.</summary>
    public static FieldInfo Field(this object target, params string[] names) =>
        names.Select(name => Locate(target, name)).OfType<FieldInfo>().FirstOrDefault() ?? throw Missing(target, names[0]);

    public static object? Call(this object target, string name, params object?[] arguments) =>
        (target.Method(name, arguments) ?? throw Missing(target, name)).Invoke(target, arguments);

    /// <summary>The method that takes these arguments, if there is one.</summary>
    public static MethodInfo? Method(this object target, string name, params object?[] arguments) =>
        TypeOf(target).GetMember(name, MemberTypes.Method, Any).Cast<MethodInfo>().FirstOrDefault(method =>
            !method.ContainsGenericParameters &&
            method.GetParameters() is var parameters && parameters.Length == arguments.Length &&
            parameters.Zip(arguments).All(pair => pair.Second is null || pair.First.ParameterType.IsInstanceOfType(pair.Second)));

    public static object? ValueIn(this MemberInfo member, object owner) =>
        member is FieldInfo field ? field.GetValue(owner) : ((PropertyInfo)member).GetValue(owner);

    public static Type ValueType(this MemberInfo member) =>
        member is FieldInfo field ? field.FieldType : ((PropertyInfo)member).PropertyType;

    /// <summary>False also where the attributes need an assembly that is missing.</summary>
    public static bool HasAttribute(this MemberInfo member, string fullName) =>
        Failure.Try(() => member.CustomAttributes.Any(attribute => attribute.AttributeType.FullName == fullName), out var has) && has;

    public static IEnumerable<Type> Lineage(this Type? type)
    {
        for (; type != null; type = type.BaseType) yield return type;
    }

    /// <summary>The type arguments with which a type is, or implements, a generic interface.</summary>
    public static Type[]? ArgumentsAs(this Type type, Type definition) =>
        type.GetInterfaces().Prepend(type)
            .FirstOrDefault(each => each.IsGenericType && each.GetGenericTypeDefinition() == definition)
            ?.GenericTypeArguments;

    static Type TypeOf(object target) => target as Type ?? target.GetType();

    static MemberInfo? Locate(object target, string name)
    {
        var key = (TypeOf(target), name);
        if (Found.TryGetValue(key, out var member)) return member;
        return Found[key] = TypeOf(target).Lineage()
            .SelectMany(type => type.GetMember(name, MemberTypes.Field | MemberTypes.Property, Any | BindingFlags.DeclaredOnly))
            .FirstOrDefault();
    }

    static Failure Missing(object target, string name)
    {
        var assembly = TypeOf(target).Assembly.GetName();
        return new($"{assembly.Name} {assembly.Version} is not supported: it has no {TypeOf(target).Name}.{name}");
    }
}
