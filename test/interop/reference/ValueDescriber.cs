using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.Json;

/// <summary>Spells a value out exactly, without protobuf-net, so that two can be compared as text.</summary>
class ValueDescriber(bool withDateTimeKind)
{
    public string Describe(object value) => value switch
    {
        null => "null",
        string text => JsonSerializer.Serialize(text),
        char unit => $"U+{(int)unit:X4}",
        byte[] bytes when IsBytes(value) => $"0x{Convert.ToHexString(bytes)}",
        Uri uri => uri.OriginalString,
        DateTime date => DateTime.SpecifyKind(date, KindOf(date)).ToString("O"),
        DateOnly date => date.ToString("O"),
        TimeOnly time => time.ToString("O"),
        Enum member => ((IConvertible)member).ToInt64(null).ToString(CultureInfo.InvariantCulture),
        bool or IFormattable => Convert.ToString(value, CultureInfo.InvariantCulture),
        IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(Describe))}]",
        _ => $"{value.GetType().Name.Split('`')[0]}({string.Join(", ", Members(value))})",
    };

    // An sbyte[] also matches the pattern byte[].
    static bool IsBytes(object value) => value.GetType() == typeof(byte[]);

    // The kind travels only on request, and never with MinValue or MaxValue.
    DateTimeKind KindOf(DateTime date) =>
        withDateTimeKind && date != DateTime.MinValue && date != DateTime.MaxValue ? date.Kind : DateTimeKind.Unspecified;

    IEnumerable<string> Members(object instance) =>
        from member in instance.GetType().GetMembers(BindingFlags.Public | BindingFlags.Instance)
        where member is FieldInfo or PropertyInfo
        let value = member is FieldInfo field ? field.GetValue(instance) : ((PropertyInfo)member).GetValue(instance)
        where !IsAbsent(member, value)
        orderby member.MetadataToken
        select $"{member.Name}: {Describe(value)}";

    // The wire tells an empty collection from a null one only when the collection is wrapped.
    static bool IsAbsent(MemberInfo member, object value) =>
        value is null ||
        value is IEnumerable items and not string && !IsBytes(value) && !items.Cast<object>().Any() &&
        !member.CustomAttributes.Any(attribute => attribute.AttributeType.Name == "NullWrappedCollectionAttribute");
}
