using System.Collections;
using System.Runtime.CompilerServices;

/// <summary>Finds what constructors give members: for a new instance, and for a member that is absent from the bytes.</summary>
class InitialValues(ContractReader contracts)
{
    /// <summary>Stands for a value that the TypeScript class does not start with.</summary>
    static readonly object Uncarried = new();

    /// <summary>For each contract, the members that do not start empty.</summary>
    readonly Dictionary<Contract, Dictionary<Member, object?>> starts = [];

    public void Read()
    {
        var sound = contracts.Contracts.Where(each => each.Chain.All(level => level is { Refusal: null, CustomSerializer: null }));
        foreach (var contract in sound.OrderBy(each => each.Chain.Count()))
        {
            starts[contract] = contract.Parent is { } parent ? new(starts[parent]) : [];
            var instance = Construct(contract);
            if (instance != null) ReadInstance(contract, instance);
            else ReadParameters(contract);
            if (!contract.Type.IsAbstract && !contract.IsAutoTuple) ReadAbsent(contract, instance);
        }
    }

    /// <summary>An instance on which only this type's constructor has run, or null if none can be made.</summary>
    object? Construct(Contract contract)
    {
        var type = contract.Type;
        var constructor = type.GetConstructor(Reflect.Any & ~BindingFlags.Static, []);
        if (contract.IsAutoTuple || constructor == null && !type.IsValueType) return null;
        try
        {
            if (!type.IsAbstract) return Activator.CreateInstance(type, nonPublic: true);
            var concrete = contracts.Contracts.FirstOrDefault(each => !each.Type.IsAbstract && each.Chain.Contains(contract));
            if (concrete == null) return null;
            var instance = RuntimeHelpers.GetUninitializedObject(concrete.Type);
            constructor!.Invoke(instance, null);
            return instance;
        }
        catch (Exception error) when (!Failure.IsFatal(error))
        {
            contract.ConstructorError = Failure.Reason(error);
            return null;
        }
    }

    void ReadInstance(Contract contract, object instance)
    {
        var constants = MethodBodies.ConstantsSetBy(contract.Type);
        foreach (var owner in contract.Chain)
        {
            foreach (var member in owner.Members)
            {
                if (!TryRead(member, instance, out var value)) continue;
                var isConstant = constants.Contains(member.Name) || MethodBodies.FieldBehind(member.Info) is { } field && constants.Contains(field);
                Record(contract, owner, member, value, isConstant);
            }
        }
    }

    /// <summary>A record, or a class like one, has its initial values as the defaults of parameters.</summary>
    void ReadParameters(Contract contract)
    {
        var constructor = contract.TupleConstructor ?? (contract.Type.GetConstructors() is [var only] ? only : null);
        foreach (var parameter in constructor?.GetParameters().Where(each => each.HasDefaultValue) ?? [])
        {
            var member = contract.Members.Find(each =>
                each.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase) && each.Info.ValueType() == parameter.ParameterType);
            if (member == null || parameter.DefaultValue is not { } value) continue;
            if (member.Shape.Type.IsEnum) value = Enum.ToObject(member.Shape.Type, value);
            Record(contract, contract, member, value, isConstant: true);
        }
    }

    void Record(Contract contract, Contract owner, Member member, object? value, bool isConstant)
    {
        var text = Spell(member, value);
        var start = IsEmpty(member, value) ? null : text ?? Uncarried;
        var before = starts[contract].GetValueOrDefault(member);
        var isDefault = owner == contract && text != null && text == member.Default;
        if (member.Guard != null || member.Union != null)
        {
            // It starts unset, which stands for its default.
            if (text == member.Default) return;
        }
        else if (text != null && (isConstant || isDefault))
        {
            if (owner == contract) member.Initializer = text;
            else if (!Equals(start, before)) contract.InheritedInitializers.Add(new(owner.Id, member.Number, text));
            starts[contract][member] = start;
            return;
        }
        if (before == Uncarried || Equals(start, before)) return;
        starts[contract][member] = Uncarried;
        var isAppendedTo = member is { Shape.Item: not null, OverwritesList: false } && contract.Meta.Get<bool>("UseConstructor");
        contract.UncarriedInitializers.Add(new(owner.Id, member.Number, isAppendedTo));
    }

    /// <summary>What C# keeps for a member that is absent, when it reads an instance of this very type.</summary>
    static void ReadAbsent(Contract contract, object? constructed)
    {
        var instance = contract.Meta.Get<bool>("UseConstructor") ? constructed : RuntimeHelpers.GetUninitializedObject(contract.Type);
        var isUnknown = contract.ConstructorError != null || contract.Chain.Any(level => level.IsPreparedByCode);
        foreach (var member in contract.Chain.SelectMany(level => level.Members).Where(each => each.Shape.IsSpelled))
        {
            member.MayStartOtherwise |= isUnknown;
            if (instance == null || !TryRead(member, instance, out var value)) continue;
            var isDefault = Spell(member, value) == member.Default;
            member.StartsAsDefault ??= isDefault;
            member.MayStartOtherwise |= !isDefault;
        }
    }

    static string? Spell(Member member, object? value) =>
        value != null && member.Shape.IsSpelled ? Scalars.Spell(member.Shape, value) : null;

    bool IsEmpty(Member member, object? value)
    {
        if (value == null) return true;
        var type = member.Shape.Type;
        try
        {
            if (type.IsValueType && value.Equals(RuntimeHelpers.GetUninitializedObject(type))) return !member.Shape.CanBeNull;
            if (member.Shape.Contract != null) return contracts.Model.Serialize(value).Length == 0;
            return value is IEnumerable items && !items.GetEnumerator().MoveNext();
        }
        catch (Exception error) when (!Failure.IsFatal(error))
        {
            return false;
        }
    }

    static bool TryRead(Member member, object owner, out object? value)
    {
        try
        {
            value = member.Info.ValueIn(owner);
            return true;
        }
        catch (Exception error) when (!Failure.IsFatal(error))
        {
            value = null;
            return false;
        }
    }
}
