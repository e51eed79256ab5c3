/// <summary>
/// Finds the members of one class that share their storage, such as a Price whose setter sets Amount.
/// It tries this out: it sets each member in turn, and sees which others change.
/// </summary>
class Accessors(Contract contract, Model model)
{
    readonly Sampler sampler = new(new(safeIntegers: true, model.IsVersion2));
    readonly List<Member> members = [.. contract.AllMembers];
    readonly HashSet<(Member Set, Member Changed)> effects = [];

    public void Read()
    {
        contract.HasOwnAccessors = contract.Type.Lineage()
            .SelectMany(type => type.GetMethods(Reflect.Any & ~BindingFlags.Static | BindingFlags.DeclaredOnly)).Any(IsOwnAccessor);
        if (!contract.HasOwnAccessors || contract.Type.IsAbstract || contract.IsAutoTuple) return;
        if (!Failure.Try(() => (Tried: contract.NewReadTarget(), Untouched: contract.NewReadTarget()), out var instances)) return;

        var untouched = Snapshot(instances.Untouched);
        // A zero comes once all have a value, since that is when it can undo one.
        var steps = members.Select(member => (member, Sampler.Small))
            .Concat(members.SelectMany(member => new[] { (member, Sampler.Zeros), (member, Sampler.Small) }));
        var state = Snapshot(instances.Tried);
        foreach (var (member, variant) in steps)
        {
            // A message or a list stays empty, since its sample would hand extreme numbers to the user's code.
            sampler.Set(instances.Tried, member, (member.Shape.Wire ?? member.Shape).IsSpelled ? variant : Sampler.Zeros);
            (var before, state) = (state, Snapshot(instances.Tried));
            effects.UnionWith(Changed(before, state).Where(other => IsApart(member, other)).Select(other => (member, other)));
        }
        // A getter may give another value each time, such as the time of day.
        var restless = Changed(untouched, Snapshot(instances.Untouched)).ToHashSet();
        var linked = effects.Where(effect => !restless.Contains(effect.Changed)).SelectMany(effect => new[] { effect.Set, effect.Changed }).ToHashSet();
        contract.LinkedMembers.AddRange(contract.Chain.SelectMany(owner =>
            owner.Members.Where(linked.Contains).Select(member => new MemberKey(owner.Id, member.Number))));
    }

    static bool IsOwnAccessor(MethodInfo method) =>
        method is { IsSpecialName: true, IsAbstract: false } && !method.HasAttribute("System.Runtime.CompilerServices.CompilerGeneratedAttribute");

    /// <summary>An override and the members of a oneof change each other in TypeScript too.</summary>
    static bool IsApart(Member one, Member other) =>
        one != other && !(one.Name == other.Name && (one.IsOverride || other.IsOverride)) && (one.Union == null || one.Union != other.Union);

    IEnumerable<Member> Changed(List<object?> before, List<object?> after) => members.Where((_, at) => !Equals(before[at], after[at]));

    /// <summary>A message is taken by its bytes, so that a change inside it shows.</summary>
    List<object?> Snapshot(object instance) => [.. members.Select(member => !member.TryRead(instance, out var value) || value == null ? null
        : member.Shape.Contract != null && Failure.Try(() => Convert.ToHexString(model.Serialize(value)), out var bytes) ? bytes
        : member.Spell(value) ?? value)];
}
