using System.Reflection.Emit;

/// <summary>Where a member's first value comes from. What is computed could depend on the day or on the machine.</summary>
enum Origin { Constant, PlainNew, Computed }

/// <summary>Reads from IL what constructors, factories and callbacks assign to the members of a type.</summary>
class Assignments(Type type)
{
    readonly Dictionary<string, Origin> origins = [];
    readonly HashSet<MethodBase> running = [];

    /// <summary>Null if nothing assigns it.</summary>
    public Origin? Of(Member member) => new[] { member.Name, MethodBodies.FieldBehind(member.Info) }
        .Max(name => name != null && origins.TryGetValue(Plain(name), out var origin) ? origin : (Origin?)null);

    /// <param name="isUncertain">Whether all that it assigns counts as computed.</param>
    public void Add(MethodBase method, bool isUncertain, bool hasConstantArguments = false)
    {
        if (!running.Add(method)) return;
        var origin = Origin.Computed;
        // What a jump can pass over runs only sometimes.
        var uncertainUntil = isUncertain ? int.MaxValue : 0;
        foreach (var (at, code, operand, target) in MethodBodies.Instructions(method))
        {
            var isOwn = operand?.DeclaringType?.IsAssignableFrom(type) ?? false;
            if (isOwn && (code == OpCodes.Stfld || operand is MethodInfo { IsSpecialName: true, Name: ['s', 'e', 't', '_', ..] }))
            {
                origins[code == OpCodes.Stfld ? Plain(operand!.Name) : operand!.Name[4..]] = at < uncertainUntil ? Origin.Computed : origin;
                origin = Origin.Computed;
            }
            else if (isOwn && code != OpCodes.Newobj && operand is ConstructorInfo or MethodInfo { IsSpecialName: false, IsStatic: false })
            {
                var called = (MethodBase)operand;
                Add(called, at < uncertainUntil || called.IsVirtual || code == OpCodes.Ldftn, origin == Origin.Constant);
                origin = Origin.Computed;
            }
            else if (code == OpCodes.Ldarg_0) origin = Origin.Constant;
            else if (origin != Origin.Constant) origin = Origin.Computed;
            else if (code.Name!.StartsWith("ldarg.") ? !hasConstantArguments : !KeepsConstant(code, operand))
                origin = MakesPlainNew(code, operand) ? Origin.PlainNew : Origin.Computed;
            uncertainUntil = Math.Max(uncertainUntil, code == OpCodes.Ret ? int.MaxValue : target);
        }
        running.Remove(method);
    }

    /// <summary>The field behind an automatic property goes by the property's name.</summary>
    static string Plain(string name) => name.TrimStart('<').Split('>')[0];

    static bool MakesPlainNew(OpCode code, MemberInfo? operand) =>
        code == OpCodes.Newarr || operand is { Name: "Empty", DeclaringType.Name: "Array" } || operand is ConstructorInfo made && made.GetParameters() is [];

    static bool KeepsConstant(OpCode code, MemberInfo? operand) => operand?.DeclaringType switch
    {
        null => code.Name!.Split('.')[0] is "ldc" or "ldstr" or "ldnull" or "conv",
        { Namespace: "System", Name: "Decimal" or "TimeSpan" or "Nullable`1" or "String" } => true,
        // Their other methods and properties include NewGuid and Now.
        { Namespace: "System", Name: "DateTime" or "Guid" or "Uri" or "DateOnly" or "TimeOnly" } =>
            operand is ConstructorInfo or FieldInfo or { Name: "get_MinValue" or "get_MaxValue" },
        _ => false,
    };
}
