using System.Text.Json.Nodes;

/// <summary>The contracts that were imported, each with the numbers of its imported members.</summary>
record Scope(Dictionary<string, int[]> Contracts, bool SafeIntegers);

/// <summary>A value as it was made, its bytes, and what protobuf-net itself reads from those.</summary>
/// <param name="IsNew">Whether the value is as its constructor left it.</param>
/// <param name="Only">The member's key in the notation, if just one has been set since.</param>
record Sample(JsonNode? Value = null, byte[]? Bytes = null, Reading? Echo = null, bool IsNew = false, string? Only = null, string? Error = null);

record Reading(JsonNode? Value = null, string? Error = null);

record ReadRequest(string Id, byte[][] Messages);

/// <summary>Has protobuf-net write sample values, and read the bytes that TypeScript wrote.</summary>
class Verifier(ContractReader reader, Scope scope)
{
    readonly Dictionary<string, Contract> contracts = reader.Contracts
        .Where(contract => scope.Contracts.ContainsKey(contract.Id)).ToDictionary(contract => contract.Id);

    Sampler sampler = null!;

    /// <summary>Forgets what was not imported, and gives the number of contracts that remain.</summary>
    public int Prepare()
    {
        foreach (var contract in contracts.Values)
        {
            contract.Members.RemoveAll(member => !scope.Contracts[contract.Id].Contains(member.Number));
            contract.SubTypes.RemoveAll(link => !contracts.ContainsKey(link.Id));
            // What was left out is often what protobuf-net cannot write either.
            Model.KeepOnly(contract.Meta, [.. contract.Members.Select(member => member.Number), .. contract.SubTypes.Select(link => link.Number)]);
        }
        // Applications run compiled serializers. One that cannot be compiled shows its error in the samples.
        foreach (var contract in contracts.Values) Failure.Try(() => contract.Meta.Call("CompileInPlace"), out _);
        sampler = new(new(scope.SafeIntegers, reader.Model.IsVersion2));
        return contracts.Count;
    }

    public List<Sample> Write(string id)
    {
        var contract = contracts[id];
        // The members of a tuple cannot be set one by one.
        var singles = Notation.KeysOf(contract).Where(_ => !contract.IsAutoTuple)
            .Select(each => Failure.Try(() => WriteSingle(contract, each.Key, each.Member), out var sample) ? sample : null);
        return [.. Sampler.Variants.Select(variant => Write(contract, variant)), .. singles.OfType<Sample>()];
    }

    public List<Reading> Read(ReadRequest request) => [.. request.Messages.Select(bytes => Read(contracts[request.Id], bytes))];

    Sample Write(Contract contract, int variant)
    {
        try
        {
            var isNew = variant == Sampler.AsConstructed && contract.Constructor != null;
            return SampleOf(contract, sampler.Instance(contract, variant, 0)) with { IsNew = isNew };
        }
        catch (Exception error) when (!Failure.IsFatal(error))
        {
            return new(Error: Failure.Reason(error));
        }
    }

    /// <summary>Null if the member does not take a value by itself, as when it is computed from others.</summary>
    Sample? WriteSingle(Contract contract, string key, Member member)
    {
        var value = sampler.Instance(contract, Sampler.AsConstructed, 0);
        var before = Notation.Of(member, value);
        sampler.Set(value, member, Sampler.Small);
        return JsonNode.DeepEquals(before, Notation.Of(member, value)) ? null : SampleOf(contract, value) with { Only = key };
    }

    Sample SampleOf(Contract contract, object value)
    {
        var bytes = reader.Model.Serialize(value);
        return new(Notation.Of(contract, value), bytes, Read(contract, bytes));
    }

    Reading Read(Contract contract, byte[] bytes)
    {
        try
        {
            return new(Notation.Of(contract, reader.Model.Deserialize(contract.Type, bytes)!));
        }
        catch (Exception error) when (!Failure.IsFatal(error))
        {
            return new(Error: Failure.Reason(error));
        }
    }
}
