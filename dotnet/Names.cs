/// <summary>Spells types as C# does.</summary>
static class Names
{
    public static readonly Dictionary<string, Type> Keywords = new()
    {
        ["bool"] = typeof(bool), ["char"] = typeof(char), ["string"] = typeof(string), ["object"] = typeof(object),
        ["sbyte"] = typeof(sbyte), ["short"] = typeof(short), ["int"] = typeof(int), ["long"] = typeof(long),
        ["byte"] = typeof(byte), ["ushort"] = typeof(ushort), ["uint"] = typeof(uint), ["ulong"] = typeof(ulong),
        ["float"] = typeof(float), ["double"] = typeof(double), ["decimal"] = typeof(decimal),
    };

    /// <summary>Such as <c>Shop.Page&lt;Shop.Order&gt;</c>.</summary>
    public static string Of(Type type)
    {
        if (type.IsGenericParameter) return type.Name;
        if (type.IsArray) return $"{Of(type.GetElementType()!)}[{new string(',', type.GetArrayRank() - 1)}]";
        if (Nullable.GetUnderlyingType(type) is { } underlying) return $"{Of(underlying)}?";
        if (Keywords.FirstOrDefault(pair => pair.Value == type).Key is { } keyword) return keyword;
        var arguments = type.IsGenericType ? $"<{string.Join(", ", type.GetGenericArguments().Select(Of))}>" : "";
        return Qualify(type.Namespace, string.Join('.', Path(type))) + arguments;
    }

    public static TypeName Parts(Type type) => type.IsArray
        ? new("System", ["Array"], [Parts(type.GetElementType()!)])
        : new(type.Namespace ?? "", [.. Path(type)], [.. type.GenericTypeArguments.Select(Parts)]);

    public static string Qualify(string? space, string name) => string.IsNullOrEmpty(space) ? name : $"{space}.{name}";

    static IEnumerable<string> Path(Type type) =>
        (type.DeclaringType is { } outer ? Path(outer) : []).Append(type.Name.Split('`')[0]);
}
