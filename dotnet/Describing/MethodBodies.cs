using System.Reflection.Emit;

/// <summary>Reads from IL what the model does not know.</summary>
static class MethodBodies
{
    static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes).GetFields()
        .Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value);

    /// <summary>
    /// The members to which the constructor gives a constant. Any other initializer could make
    /// the output depend on the day or on the machine.
    /// </summary>
    public static HashSet<string> ConstantsSetBy(Type type)
    {
        HashSet<string> names = [];
        if (type.GetConstructor(Reflect.Any & ~BindingFlags.Static, []) is { } constructor) AddConstants(constructor, false, names);
        return names;
    }

    static void AddConstants(ConstructorInfo constructor, bool hasConstantArguments, HashSet<string> names)
    {
        var isConstant = false;
        foreach (var (code, operand) in Instructions(constructor))
        {
            if (code == OpCodes.Stfld || operand is MethodInfo { IsSpecialName: true, Name: ['s', 'e', 't', '_', ..] })
            {
                var name = code == OpCodes.Stfld ? operand!.Name.TrimStart('<').Split('>')[0] : operand!.Name[4..];
                if (isConstant) names.Add(name);
                else names.Remove(name);
                isConstant = false;
            }
            else if (code == OpCodes.Call && operand is ConstructorInfo { DeclaringType.IsClass: true } chained)
            {
                AddConstants(chained, isConstant, names);
                isConstant = false;
            }
            else if (code == OpCodes.Ldarg_0) isConstant = true;
            else isConstant &= code.Name!.StartsWith("ldarg.") ? hasConstantArguments : KeepsConstant(code, operand);
        }
    }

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

    static bool KeepsConstant(OpCode code, MemberInfo? operand) => operand?.DeclaringType switch
    {
        null => code.Name!.Split('.')[0] is "ldc" or "ldstr" or "conv",
        { Namespace: "System", Name: "Decimal" or "TimeSpan" or "Nullable`1" or "String" } => true,
        // Their methods and properties include NewGuid and Now.
        { Namespace: "System", Name: "DateTime" or "Guid" or "Uri" } => operand is ConstructorInfo or FieldInfo,
        { Namespace: "System", Name: "DateOnly" or "TimeOnly" } => operand is ConstructorInfo,
        _ => false,
    };

    static IEnumerable<(OpCode Code, MemberInfo? Operand)> Instructions(MethodBase method)
    {
        var body = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at < body.Length;)
        {
            var code = Codes[body[at] == 0xFE ? (short)(0xFE00 | body[at + 1]) : body[at]];
            at += code.Size;
            yield return (code, code.OperandType is OperandType.InlineField or OperandType.InlineMethod
                ? method.Module.ResolveMember(BitConverter.ToInt32(body, at), method.DeclaringType!.GenericTypeArguments, null)
                : null);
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
