using System.Collections;
using System.Runtime.CompilerServices;

/// <summary>
/// protobuf-net reads into the object that a constructor made, and into every object that this holds.
/// Finds the members, at any depth, whose old value would then show through what was sent.
/// </summary>
class ReadTargets(Contract root)
{
    /// <summary>An object may hold itself, and a getter may make objects without end.</summary>
    const int MaxVisits = 100;

    readonly Dictionary<Contract, int> visits = [];

    /// <param name="constructed">Null if the constructor cannot be run.</param>
    /// <param name="twin">A second instance, which shows what all instances share.</param>
    public void Read(object? constructed, object? twin, Assignments assignments)
    {
        var usesConstructor = root.Meta.Get<bool>("UseConstructor");
        var instance = usesConstructor ? constructed : RuntimeHelpers.GetUninitializedObject(root.Type);
        var isPrepared = root.Chain.Any(level => level.Preparers.Count > 0);
        foreach (var member in root.AllMembers)
        {
            if (isPrepared || usesConstructor && root.ConstructorError != null) member.MayStartOtherwiseIn(root);
            var isKnown = member.TryRead(instance, out var value);
            if (isKnown && member.Shape.IsSpelled) member.StartsAsDefault ??= member.Spell(value) == member.Default;
            if (value != null && member.Shape is { Contract.IsAutoTuple: false, Type.IsValueType: false } &&
                member.TryRead(twin, out var again) && ReferenceEquals(value, again)) member.Remnant = new("shared", null);
            else if (RemnantOf(member, value) is { } kind) member.Remnant = new(kind, null);
            if (isKnown && member.Shape.IsSpelled && member.Spell(value) != member.Default) member.MayStartOtherwiseIn(root);
            var isComputed = (usesConstructor || isPrepared) && assignments.Of(member) == Origin.Computed;
            Enter(member.Shape, value, isComputed, $"{root.Id}.{member.Name}");
        }
    }

    static string? RemnantOf(Member member, object? value)
    {
        if (member.Shape.Wire != null) return IsMergedTime(member.Shape, value) ? "time" : null;
        if (value == null) return null;
        if (member.Shape.Contract is { } declared) return declared.Of(value) == declared ? null : "subtype";
        var hasItems = member.Shape.Scalar == "Bytes"
            ? !member.OverwritesList && member.Spell(value) != ""
            : member.Shape.Item != null && Failure.Try(() => ((IEnumerable)value).GetEnumerator().MoveNext(), out var any) && any;
        return !hasItems ? null : member.OverwritesList ? "unclearable" : "appended";
    }

    /// <summary>protobuf-net's own Timestamp and Duration keep their old seconds or nanoseconds where a zero is sent.</summary>
    static bool IsMergedTime(WireShape shape, object? value) => shape.Wire is { } wire && (shape.Type.Namespace == "ProtoBuf.WellKnownTypes"
        ? value != null && !value.Equals(RuntimeHelpers.GetUninitializedObject(shape.Type))
        : Failure.Try(() => shape.ToWire!.Invoke(null, [value]), out var converted) && IsMergedTime(wire, converted));

    /// <param name="isComputed">Whether another run could give another value.</param>
    void Enter(WireShape shape, object? value, bool isComputed, string filler)
    {
        // Items are made anew, but a surrogate is read into what the old value converts to, even a null.
        foreach (var part in new[] { shape.Key, shape.Item }.OfType<WireShape>()) Enter(part, null, false, filler);
        if (shape.Wire is { Contract: not null } wire && Failure.Try(() => shape.ToWire!.Invoke(null, [value]), out var converted))
            Enter(wire, converted, isComputed, filler);
        if (shape.Contract is not { } declared) return;
        if (value != null) Visit(declared.Of(value), value, isComputed, filler);
        else if (isComputed)
        {
            foreach (var contract in declared.Family.Where(each => visits.GetValueOrDefault(each) < MaxVisits))
            {
                visits[contract] = MaxVisits - 1;
                Visit(contract, null, isComputed, filler);
            }
        }
    }

    void Visit(Contract contract, object? instance, bool isComputed, string filler)
    {
        if ((visits[contract] = visits.GetValueOrDefault(contract) + 1) > MaxVisits) return;
        foreach (var member in contract.AllMembers)
        {
            var isKnown = member.TryRead(instance, out var value);
            // If another class of the hierarchy is sent, protobuf-net copies the old values into it.
            if (isComputed || isKnown && member.Spell(value) != member.Default) member.MayStartOtherwiseIn([.. contract.Chain.First().Family]);
            if (RemnantOf(member, value) is { } kind) member.Remnant ??= new(kind, filler);
            Enter(member.Shape, value, isComputed && (value != null || instance == null), filler);
        }
    }
}
