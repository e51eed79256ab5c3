using System.Reflection.Emit;

/// <summary>Reads from IL what the model does not know.</summary>
static class MethodBodies
{
    static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes).GetFields()
        .Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value);

    /// <summary>The name of the DiscriminatedUnion field behind a getter, which is how C# holds a oneof.</summary>
    public static string? UnionReadBy(MethodInfo getter) =>
        Instructions(getter).Select(instruction => instruction.Operand).OfType<FieldInfo>()
            .FirstOrDefault(field => field.FieldType.FullName?.StartsWith("ProtoBuf.DiscriminatedUnion") ?? false)?.Name;

    /// <summary>The name of the field that a property only returns.</summary>
    public static string? FieldBehind(MemberInfo member) =>
        member is PropertyInfo { GetMethod: { } getter } &&
        Instructions(getter).Select(instruction => instruction.Operand).OfType<MemberInfo>().ToList() is [FieldInfo { IsStatic: false } field]
            ? field.Name
            : null;

    /// <summary>The target is where a jump leads, and otherwise 0. An operand that cannot be loaded is null.</summary>
    public static IEnumerable<(int At, OpCode Code, MemberInfo? Operand, int Target)> Instructions(MethodBase method)
    {
        var body = Failure.Try(method.GetMethodBody, out var found) ? found?.GetILAsByteArray() ?? [] : [];
        for (var at = 0; at < body.Length;)
        {
            var start = at;
            var code = Codes[body[at] == 0xFE ? (short)(0xFE00 | body[at + 1]) : body[at]];
            at += code.Size;
            MemberInfo? operand = null;
            if (code.OperandType is OperandType.InlineField or OperandType.InlineMethod)
                Failure.Try(() => method.Module.ResolveMember(BitConverter.ToInt32(body, at), method.DeclaringType!.GenericTypeArguments, null), out operand);
            yield return (start, code, operand, code.OperandType switch
            {
                OperandType.ShortInlineBrTarget => at + 1 + (sbyte)body[at],
                OperandType.InlineBrTarget => at + 4 + BitConverter.ToInt32(body, at),
                _ => 0,
            });
            at += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + 4 * BitConverter.ToInt32(body, at),
                _ => 4,
            };
        }
    }
}
