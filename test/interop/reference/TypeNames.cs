using System.Text.RegularExpressions;

/// <summary>Finds a type from its C# spelling, such as <c>Packed&lt;List&lt;int?&gt;&gt;</c>.</summary>
static class TypeNames
{
    static readonly Dictionary<string, Type> Known = new()
    {
        ["bool"] = typeof(bool), ["char"] = typeof(char), ["string"] = typeof(string),
        ["sbyte"] = typeof(sbyte), ["short"] = typeof(short), ["int"] = typeof(int), ["long"] = typeof(long),
        ["byte"] = typeof(byte), ["ushort"] = typeof(ushort), ["uint"] = typeof(uint), ["ulong"] = typeof(ulong),
        ["float"] = typeof(float), ["double"] = typeof(double), ["decimal"] = typeof(decimal),
        ["DateTime"] = typeof(DateTime), ["TimeSpan"] = typeof(TimeSpan),
        ["DateOnly"] = typeof(DateOnly), ["TimeOnly"] = typeof(TimeOnly),
        ["Guid"] = typeof(Guid), ["Uri"] = typeof(Uri),
        ["List`1"] = typeof(List<>), ["HashSet`1"] = typeof(HashSet<>), ["Dictionary`2"] = typeof(Dictionary<,>),
    };

    public static Type Resolve(string spelling) =>
        Known.GetValueOrDefault(spelling) ??
        (Known[spelling] = Parse(new(Regex.Matches(spelling, @"\w+|\[\]|[<>,?]").Select(token => token.Value))));

    static Type Parse(Queue<string> tokens)
    {
        bool Take(string token) => tokens.TryPeek(out var next) && next == token && tokens.TryDequeue(out _);

        var name = tokens.Dequeue();
        var arguments = new List<Type>();
        if (Take("<"))
        {
            do arguments.Add(Parse(tokens)); while (Take(","));
            Take(">");
            name += $"`{arguments.Count}";
        }

        var type = Known.GetValueOrDefault(name) ?? Type.GetType(name, throwOnError: true);
        if (arguments.Count > 0) type = type.MakeGenericType([.. arguments]);
        if (Take("?") && type.IsValueType) type = typeof(Nullable<>).MakeGenericType(type);
        return Take("[]") ? type.MakeArrayType() : type;
    }
}
