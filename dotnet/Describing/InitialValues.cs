using System.Collections;
using System.Runtime.CompilerServices;

/// <summary>Finds what the members of a new instance start as.</summary>
class InitialValues(ContractReader contracts)
{
    /// <summary>Stands for a value that the TypeScript class does not start with.</summary>
    static readonly object Uncarried = new();

    /// <summary>For each contract, the members that do not start empty.</summary>
    readonly Dictionary<Contract, Dictionary<Member, object?>> starts = [];

    public void Read()
    {
        foreach (var contract in contracts.Sound.OrderBy(each => each.Chain.Count()))
        {
            starts[contract] = contract.Parent is { } parent ? new(starts[parent]) : [];
            try
            {
                Read(contract);
            }
            catch (Exception error) when (!Failure.IsFatal(error))
            {
                contract.ConstructorError = Failure.Reason(error);
                foreach (var member in contract.AllMembers) member.MayStartOtherwiseIn(contract);
            }
        }
    }

    void Read(Contract contract)
    {
        var instance = Construct(contract);
        var assignments = new Assignments(contract.Type);
        if (contract.Constructor is { } constructor) assignments.Add(constructor, isUncertain: contract.ConstructorError != null);
        foreach (var preparer in contract.Chain.SelectMany(level => level.Preparers)) assignments.Add(preparer, isUncertain: true);
        foreach (var owner in contract.Chain)
        {
            foreach (var member in owner.Members)
            {
                var origin = assignments.Of(member);
                if (member.TryRead(instance, out var value) || origin == Origin.Computed) Record(contract, owner, member, value, origin);
            }
        }
        if (instance == null) ReadParameters(contract);
        foreach (var (member, start) in starts[contract])
        {
            if (start == Uncarried && contract.Meta.Get<bool>("UseConstructor")) member.MayStartOtherwiseIn(contract);
        }
        // The type that is constructed in its place is unknown to the model, and so are its initializers.
        if (contract.Type.IsAbstract && !contract.IsAbstract)
        {
            foreach (var member in contract.AllMembers) member.MayStartOtherwiseIn(contract);
        }
        if (!contract.Type.IsAbstract && !contract.IsAutoTuple) new ReadTargets(contract).Read(instance, Construct(contract), assignments);
    }

    /// <summary>An instance on which only this type's constructor has run, or null if none can be made.</summary>
    static object? Construct(Contract contract)
    {
        var (type, constructor) = (contract.Type, contract.Constructor);
        if (contract.IsAutoTuple || constructor == null && !type.IsValueType) return null;
        try
        {
            if (!type.IsAbstract) return Activator.CreateInstance(type, nonPublic: true);
            if (contract.Family.FirstOrDefault(each => !each.Type.IsAbstract) is not { } concrete) return null;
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
            Record(contract, contract, member, value, Origin.Constant);
        }
    }

    void Record(Contract contract, Contract owner, Member member, object? value, Origin? origin)
    {
        var text = member.Spell(value);
        var isEmpty = IsEmpty(member, value);
        var isDefault = text != null && text == member.Default;
        // What is computed may be a zero only here and now. A [DefaultValue] that agrees vouches for it.
        var isComputed = origin == Origin.Computed && (isEmpty || !isDefault) &&
            member.Shape is { Item: null, Type.IsValueType: true } or { Scalar: not null };
        var start = isComputed ? Uncarried : isEmpty ? null : text ?? Uncarried;
        var before = starts[contract].GetValueOrDefault(member);
        if (member.Guard != null || member.Union != null)
        {
            // It starts unset, which stands for its default.
            if (text == member.Default) return;
        }
        else if (text != null && !isComputed && (origin == Origin.Constant || isDefault && owner == contract))
        {
            if (owner == contract) member.Initializer = text;
            else if (!Equals(start, before)) contract.InheritedInitializers.Add(new(owner.Id, member.Number, text));
            starts[contract][member] = start;
            return;
        }
        if (before == Uncarried || Equals(start, before)) return;
        starts[contract][member] = Uncarried;
        contract.UncarriedInitializers.Add(new(owner.Id, member.Number));
    }

    bool IsEmpty(Member member, object? value) => value == null || Failure.Try(() =>
    {
        var type = member.Shape.Type;
        if (type.IsValueType && value.Equals(RuntimeHelpers.GetUninitializedObject(type))) return !member.Shape.CanBeNull;
        if (member.Shape.Contract != null) return contracts.Model.Serialize(value).Length == 0;
        return value is IEnumerable items && !items.GetEnumerator().MoveNext();
    }, out var isEmpty) && isEmpty;
}
