using System.Runtime.CompilerServices;

/// <summary>Makes sample values. A variant is one of the three negative ones, or counts through the edge values.</summary>
class Sampler(EdgeValues edges)
{
    public const int AsConstructed = -3, Nulls = -2, Zeros = -1;
    /// <summary>The edge value after zero, such as 1 or "a".</summary>
    public const int Small = 1;
    const int MaxDepth = 2, MaxInitialDepth = 8;

    public static readonly int[] Variants = [.. Enumerable.Range(AsConstructed, 3 + EdgeValues.Count)];

    /// <param name="initial">The object that C# will read this one into, if its holder's initializer gives one.</param>
    public object Instance(Contract contract, int variant, int depth, object? initial = null)
    {
        // Neighbours get different values, so that a mix-up of two members shows.
        int VariantAt(int index) => variant < 0 ? variant : variant + index;
        if (contract.TupleConstructor is { } constructor)
        {
            var arguments = new object?[constructor.GetParameters().Length];
            foreach (var member in contract.Members) arguments[member.Number - 1] = ValueOf(member, VariantAt(member.Number), depth, initial);
            return constructor.Invoke(arguments);
        }
        var instance = Create(contract);
        var members = contract.AllMembers.ToList();
        // Of members that share their storage, each is set last in some variant.
        var first = Math.Max(variant, 0) * Math.Max(1, members.Count / EdgeValues.Count);
        foreach (var index in Enumerable.Range(first, members.Count).Select(at => at % members.Count))
        {
            try
            {
                // As constructed, only what must not be null is set: a `required` member, say.
                if (variant == AsConstructed && !(NeedsValue(members[index]) && members[index].Info.ValueIn(instance) == null)) continue;
                Assign(instance, members[index], ValueOf(members[index], VariantAt(index), depth, initial ?? instance));
                members[index].SetSpecified?.Invoke(instance, [variant != Nulls]);
            }
            catch (TargetInvocationException error) when (!Failure.IsFatal(error))
            {
                // The user's setter or conversion refuses this value, so the member keeps the one it has.
            }
        }
        return instance;
    }

    /// <summary>Gives one member of an instance the value of a variant, unless the user's code refuses it.</summary>
    public void Set(object instance, Member member, int variant) => Failure.Try(() =>
    {
        Assign(instance, member, ValueOf(member, variant, 0, null));
        return member.SetSpecified?.Invoke(instance, [true]);
    }, out _);

    /// <summary>A packed list that is null comes back empty, which is the same value in other bytes.</summary>
    static bool NeedsValue(Member member) => member.Shape.IsNeverNull || member is { IsPacked: true, Shape.Item: not null, CollectionWrapper: null };

    static object Create(Contract contract)
    {
        var type = contract.Meta.Get<Type?>("ConstructType") ?? contract.Type;
        return type.GetConstructor(Reflect.Any & ~BindingFlags.Static, [])?.Invoke(null) ?? RuntimeHelpers.GetUninitializedObject(type);
    }

    static void Assign(object owner, Member member, object? value)
    {
        var target = member.Backing ?? member.Info;
        if (target is FieldInfo field) field.SetValue(owner, value);
        else if (target is PropertyInfo { CanWrite: true } property) property.SetValue(owner, value);
        else if (value != null && member.Shape.Item != null && target.ValueIn(owner) is { } existing) Collections.Fill(existing, value);
    }

    object? ValueOf(Member member, int variant, int depth, object? initialOwner)
    {
        var shape = member.Shape;
        // Zeros go as deep as the initializers do, since those are what could show through them.
        if (variant == Zeros && depth < MaxInitialDepth && shape.Contract is { } declared &&
            member.TryRead(initialOwner, out var initial) && initial != null && declared.Of(initial) is { IsAbstract: false } contract)
            return Instance(contract, Zeros, depth + 1, initial);
        if (shape.CanBeNull && !NeedsValue(member) && variant < Zeros) return null;
        if (shape.CanBeNull && depth >= MaxDepth && (shape.Wire ?? shape).Contract != null) return null;
        return ValueOf(shape, variant, depth, member.ValueWrapper != null || member.SupportsNull);
    }

    object? ValueOf(WireShape shape, int variant, int depth, bool allowsNullItems = false)
    {
        if (shape.Item != null) return Collection(shape, variant, depth, allowsNullItems);
        if (shape.Wire is { } wire) return shape.FromWire!.Invoke(null, [ValueOf(wire, variant, depth)]);
        if (shape.Contract is not { } contract) return edges.Pick(shape, variant);
        var choices = contract.Family.Where(each => !each.IsAbstract).ToList();
        if (choices.Count == 0) return null;
        return Instance(choices[Math.Max(variant, 0) % choices.Count], variant < 0 ? Nulls : variant, depth + 1);
    }

    object Collection(WireShape shape, int variant, int depth, bool allowsNulls)
    {
        var count = variant < 0 || depth >= MaxDepth ? 0 : depth > 0 ? 1 : 1 + variant % 3;
        List<(object? Key, object? Item)> entries = [];
        for (var index = 0; index < count; index++)
        {
            var isNull = allowsNulls && shape.Item!.CanBeNull && index == 1;
            var item = isNull ? null : ValueOf(shape.Item!, variant + index, depth);
            if (item != null || isNull) entries.Add((shape.Key is { } key ? ValueOf(key, variant + index, depth) : null, item));
        }
        return Collections.Create(shape, entries);
    }
}
