using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.Json;

/// <summary>Builds the .NET value that a JavaScript value stands for. See ../notation.ts.</summary>
static class ValueParser
{
    static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static object Parse(JsonElement json, Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type == typeof(Boxed)) return Box(json);
        if (json.ValueKind == JsonValueKind.Null) return null;

        if (type == typeof(string)) return Text(json);
        if (type == typeof(bool)) return json.GetBoolean();
        if (type == typeof(char)) return (char)json.GetUInt16();
        if (type == typeof(byte[])) return Convert.FromHexString(Tagged(json, "$bytes"));
        if (type == typeof(Uri)) return new Uri(Tagged(json, "$url"));
        if (type == typeof(Guid)) return Guid.Parse(json.GetString());
        if (type == typeof(decimal)) return decimal.Parse(json.GetString(), Invariant);
        if (type == typeof(DateOnly)) return DateOnly.Parse(json.GetString(), Invariant);
        if (type == typeof(TimeOnly)) return TimeOnly.Parse(json.GetString(), Invariant);
        if (type == typeof(DateTime)) return Date(json);
        if (type == typeof(TimeSpan)) return Span(json);
        if (type == typeof(float)) return (float)Double(json);
        if (type == typeof(double)) return Double(json);
        if (type.IsEnum) return Enum.ToObject(type, json.GetInt32());
        if (type.IsPrimitive) return Convert.ChangeType(Tagged(json, "$bigint") ?? json.GetRawText(), type, Invariant);
        return type.IsAssignableTo(typeof(IEnumerable)) ? Collection(json, type) : Contract(json, type);
    }

    static string Tagged(JsonElement json, string tag) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(tag, out var value) ? value.GetString() : null;

    static long? Ticks(JsonElement json) => Tagged(json, "$bigint") is { } text ? long.Parse(text, Invariant) : null;

    static double Double(JsonElement json) => double.Parse(Tagged(json, "$number") ?? json.GetRawText(), Invariant);

    static string Text(JsonElement json) => json.ValueKind == JsonValueKind.String
        ? json.GetString()
        : string.Concat(json.GetProperty("$utf16").EnumerateArray().Select(unit => (char)unit.GetUInt16()));

    static DateTime Date(JsonElement json) => new(
        Ticks(json) ?? (Tagged(json, "$date") == "9999-12-31T23:59:59.999Z"
            ? DateTime.MaxValue.Ticks
            : DateTimeOffset.Parse(Tagged(json, "$date"), Invariant).UtcTicks),
        DateTimeKind.Utc);

    // A double cannot hold the ticks of MinValue or MaxValue: the nearest one stands for each.
    static TimeSpan Span(JsonElement json) => new(
        Ticks(json) ?? (long)Math.Clamp(json.GetDecimal() * TimeSpan.TicksPerMillisecond, long.MinValue, long.MaxValue));

    static Boxed Box(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Null => new(),
        JsonValueKind.String => new() { String = json.GetString() },
        JsonValueKind.True or JsonValueKind.False => new() { Bool = json.GetBoolean() },
        JsonValueKind.Number when json.TryGetInt32(out var number) => new() { Int32 = number },
        _ when Tagged(json, "$bytes") is { } hex => new() { Bytes = Convert.FromHexString(hex) },
        _ when Tagged(json, "$date") is not null => new() { Date = Date(json) },
        _ when Ticks(json) is { } number => new() { Int64 = number },
        _ => new() { Double = Double(json) },
    };

    static object Collection(JsonElement json, Type type)
    {
        var items = (json.ValueKind == JsonValueKind.Array ? json : json.GetProperty("items")).EnumerateArray().ToList();
        if (type.IsArray)
        {
            var array = Array.CreateInstanceFromArrayType(type, items.Count);
            for (var i = 0; i < items.Count; i++) array.SetValue(Parse(items[i], type.GetElementType()), i);
            return array;
        }

        var collection = Activator.CreateInstance(type);
        var parts = type.GenericTypeArguments;
        foreach (var item in items)
        {
            if (collection is IDictionary map) map.Add(Parse(item[0], parts[0]), Parse(item[1], parts[1]));
            else type.GetMethod("Add").Invoke(collection, [Parse(item, parts[0])]);
        }
        return collection;
    }

    static object Contract(JsonElement json, Type declared)
    {
        const BindingFlags AnyCase = BindingFlags.Public | BindingFlags.Instance | BindingFlags.IgnoreCase;
        var type = declared.IsGenericType ? declared : TypeNames.Resolve(Tagged(json, "$type"));
        var instance = Activator.CreateInstance(type);
        foreach (var member in json.EnumerateObject().Where(member => member.Name != "$type"))
        {
            if (type.GetField(member.Name, AnyCase) is { } field)
                field.SetValue(instance, Parse(member.Value, field.FieldType));
            else if (type.GetProperty(member.Name, AnyCase) is { } property)
                property.SetValue(instance, Parse(member.Value, property.PropertyType));
            else
                throw new MissingMemberException(type.Name, member.Name);
        }
        return instance;
    }
}
