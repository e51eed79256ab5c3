/// <summary>The values of each scalar that are most likely to show a wrong type or format. The first is its zero.</summary>
class EdgeValues(bool safeIntegers, bool isVersion2)
{
    public const int Count = 8;
    const long MaxSafe = (1L << 53) - 1;

    static readonly DateTime Leap = new(2024, 2, 29, 12, 34, 56, 789, DateTimeKind.Utc);
    static readonly string[] Texts =
        ["", "a", "Grüße, 世界 🌍", "42", new('x', 300), "2024-02-29", "127.0.0.1", "1.2"];

    public object? Pick(WireShape shape, int variant)
    {
        var values = shape.Enum is { } type ? ValuesOf(type) : ValuesOf(shape);
        var value = values.GetValue(Math.Max(variant, 0) % values.Length)!;
        if (shape.Type.IsInstanceOfType(value)) return value;
        // The other holders of bytes, and types that travel as their text.
        var convert = shape.Type.GetMethod(value is byte[] ? "op_Implicit" : "Parse", [value.GetType()])!;
        return convert.Invoke(null, [value]);
    }

    Array ValuesOf(Enumeration type)
    {
        var declared = Enum.GetValues(type.Type).Cast<object>().ToList();
        List<object> values = [.. declared.Take(3), .. declared.TakeLast(2)];
        if (type.WireNumbers.Count > 0) return values.ToArray();
        var undeclared = Enum.ToObject(type.Type, 99);
        var allBits = isVersion2 ? undeclared : Enum.ToObject(type.Type, -1L);
        return values.Prepend(Enum.ToObject(type.Type, 0)).Append(undeclared).Append(allBits).Distinct().ToArray();
    }

    long[] Longs => [0, 1, -1, 300, 1L << 40, -(1L << 40), safeIntegers ? MaxSafe : long.MaxValue, safeIntegers ? -MaxSafe : long.MinValue];

    ulong[] UnsignedLongs => [0, 1, 300, 1UL << 40, safeIntegers ? MaxSafe : ulong.MaxValue];

    Array ValuesOf(WireShape shape) => shape.Scalar switch
    {
        "Boolean" => new[] { false, true },
        "SByte" => new sbyte[] { 0, 1, -1, sbyte.MaxValue, sbyte.MinValue },
        "Byte" => new byte[] { 0, 1, 128, byte.MaxValue },
        "Int16" => new short[] { 0, 1, -1, short.MaxValue, short.MinValue },
        "UInt16" => new ushort[] { 0, 1, 300, ushort.MaxValue },
        "Char" => new[] { '\0', 'a', '世', char.MaxValue },
        "Int32" => new[] { 0, 1, -1, 2, 12, 300, int.MaxValue, int.MinValue },
        "UInt32" => new uint[] { 0, 1, 300, 1U << 31, uint.MaxValue },
        "Int64" => Longs,
        "UInt64" => UnsignedLongs,
        "IntPtr" => Longs.Select(value => (nint)value).ToArray(),
        "UIntPtr" => UnsignedLongs.Select(value => (nuint)value).ToArray(),
        "Single" => new[] { 0, 1.5f, -0.1f, float.MaxValue, float.Epsilon, float.NaN, float.NegativeInfinity },
        "Double" => new[] { 0, 1.5, -0.1, double.MaxValue, double.Epsilon, double.NaN, double.PositiveInfinity },
        "Decimal" => new[] { 0, 1, -9.90m, 0.0000000000000000000000000001m, decimal.MaxValue, decimal.MinValue },
        "Guid" => new[] { Guid.Empty, new("00112233-4455-6677-8899-aabbccddeeff"), new("ffffffff-ffff-ffff-ffff-fffffffffffe") },
        "DateTime" => new[] { DateTime.MinValue, Leap, Leap.Date, Leap.AddTicks(1234), DateTime.UnixEpoch, Leap.AddYears(-100), DateTime.MaxValue },
        "TimeSpan" => new[] { TimeSpan.Zero, TimeSpan.FromSeconds(2), TimeSpan.FromDays(-3), new(1), new(-15_000_001), TimeSpan.MaxValue, TimeSpan.MinValue },
        "DateOnly" => new[] { DateOnly.MinValue, DateOnly.FromDateTime(Leap), DateOnly.MaxValue },
        "TimeOnly" => new[] { TimeOnly.MinValue, TimeOnly.FromDateTime(Leap), TimeOnly.MaxValue },
        "Bytes" => new byte[][] { [], [0], [1, 2, 255], new byte[200] },
        _ when shape.Type == typeof(Uri) => new Uri[] { new("https://example.com/"), new("a/b?c=d%20e", UriKind.Relative) },
        _ when shape.Type == typeof(Type) => new[] { typeof(int), typeof(string) },
        _ => Texts,
    };
}
