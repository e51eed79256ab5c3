using System.Collections;
using System.Text.Json.Nodes;

/// <summary>Spells a value as JSON without protobuf-net, as src/cli/import/verify/notation.ts does in TypeScript.</summary>
static class Notation
{
    public static JsonNode Of(Contract declared, object value)
    {
        var contract = declared.Of(value);
        var members = new JsonObject { ["$type"] = contract.Id };
        foreach (var (key, member) in KeysOf(contract)) members[key] = Of(member, value);
        return members;
    }

    public static JsonNode? Of(Member member, object owner) =>
        Of(member.Shape, member.GetSpecified?.Invoke(owner, null) is false ? null : member.Info.ValueIn(owner), member.CollectionWrapper != null);

    /// <summary>A member goes by its name, with a prime for each member of a base that has the name too.</summary>
    public static IEnumerable<(string Key, Member Member)> KeysOf(Contract contract)
    {
        HashSet<string> taken = [];
        foreach (var member in contract.AllMembers)
        {
            var key = member.Name;
            while (!taken.Add(key)) key += "'";
            yield return (key, member);
        }
    }

    static JsonNode? Of(WireShape shape, object? value, bool isWrapped = false)
    {
        if (shape.Item is { } itemShape)
        {
            // An ImmutableArray that was never set is a null in all but name.
            if (value?.Find<bool>("IsDefault") ?? false) value = null;
            if (value == null && isWrapped) return null;
            var items = (value as IEnumerable ?? Array.Empty<object>()).Cast<object?>();
            var spelled = new JsonArray([.. items.Select(item => shape.Key is { } key
                ? new JsonArray(Of(key, item!.Get<object>("Key")), Of(itemShape, item!.Get<object>("Value")))
                : Of(itemShape, item))]);
            return shape.Kind == "list" ? spelled : new JsonObject { [$"${shape.Kind}"] = spelled };
        }
        if (value == null) return null;
        if (shape.Wire is { } wire) return Of(wire, shape.ToWire!.Invoke(null, [value]));
        return shape.Contract is { } contract ? Of(contract, value) : Scalars.Spell(shape, value);
    }
}
