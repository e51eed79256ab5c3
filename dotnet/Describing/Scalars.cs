/// <summary>Names protobuf-net's built-in types, and spells their values exactly.</summary>
static class Scalars
{
    public static string? NameOf(Type type)
    {
        if (type == typeof(byte[]) || type == typeof(ArraySegment<byte>) ||
            type == typeof(Memory<byte>) || type == typeof(ReadOnlyMemory<byte>)) return "Bytes";
        if (type == typeof(Uri) || type == typeof(Type)) return "String";
        return type.IsPrimitive || type is
        {
            Namespace: "System",
            Name: "String" or "Decimal" or "DateTime" or "TimeSpan" or "Guid" or "DateOnly" or "TimeOnly",
        } ? type.Name : null;
    }

    public static string Spell(WireShape shape, object value) => shape.Enum is { } type ? Spell(type, value) : value switch
    {
        bool flag => flag ? "true" : "false",
        char unit => $"{(int)unit}",
        float single => $"{(double)single}",
        DateTime date => $"{date.Ticks}",
        TimeSpan span => $"{span.Ticks}",
        DateOnly date => $"{date:O}",
        TimeOnly time => $"{time:O}",
        byte[] bytes => Convert.ToHexString(bytes),
        ArraySegment<byte> bytes => Convert.ToHexString(bytes),
        Memory<byte> bytes => Convert.ToHexString(bytes.Span),
        ReadOnlyMemory<byte> bytes => Convert.ToHexString(bytes.Span),
        Uri uri => uri.OriginalString,
        Type named => named.AssemblyQualifiedName!,
        _ => value.ToString()!,
    };

    public static string Spell(Enumeration type, object value)
    {
        if (type.WireNumbers.TryGetValue(value, out var number)) return $"{number}";
        var digits = ((Enum)value).ToString("D");
        return type.Underlying == "Int32" ? $"{unchecked((int)Int128.Parse(digits))}" : digits;
    }
}
