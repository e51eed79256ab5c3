using System.Text.Json.Nodes;

/// <summary>The contracts that were imported, each with the numbers of its imported members.</summary>
record Scope(Dictionary<string, int[]> Contracts, bool SafeIntegers);

/// <summary>A value as it was made, its bytes, and what protobuf-net itself reads from those.</summary>
record Sample(JsonNode? Value = null, byte[]? Bytes = null, Reading? Echo = null, string? Error = null);

record Reading(JsonNode? Value = null, string? Error = null);

record ReadRequest(string Id, byte[][] Messages);

/// <summary>Has protobuf-net write sample values, and read the bytes that TypeScript wrote.</summary>
class Verifier(ContractReader reader, Scope scope)
{
    readonly Dictionary<string, Contract> contracts = reader.Contracts
        .Where(contract => scope.Contracts.ContainsKey(contract.Id)).ToDictionary(contract => contract.Id);

    Notation notation = null!;
    Sampler sampler = null!;

    /// <summary>Forgets what was not imported, and gives the number of contracts that remain.</summary>
    public int Prepare()
    {
        foreach (var contract in contracts.Values)
        {
            contract.Members.RemoveAll(member => !scope.Contracts[contract.Id].Contains(member.Number));
            contract.SubTypes.RemoveAll(link => !contracts.ContainsKey(link.Id));
            // Applications run compiled serializers.
            contract.Meta.Call("CompileInPlace");
        }
        notation = new(contracts);
        sampler = new(contracts, new(scope.SafeIntegers, reader.Model.IsVersion2));
        return contracts.Count;
    }

    public List<Sample> Write(string id) => [.. Sampler.Variants.Select(variant => Write(contracts[id], variant))];

    public List<Reading> Read(ReadRequest request) => [.. request.Messages.Select(bytes => Read(contracts[request.Id], bytes))];

    Sample Write(Contract contract, int variant)
    {
        try
        {
            var value = sampler.Instance(contract, variant, 0);
            var bytes = reader.Model.Serialize(value);
            return new(notation.Of(contract, value), bytes, Read(contract, bytes));
        }
        catch (Exception error) when (!Failure.IsFatal(error))
        {
            return new(Error: Failure.Reason(error));
        }
    }

    Reading Read(Contract contract, byte[] bytes)
    {
        try
        {
            return new(notation.Of(contract, reader.Model.Deserialize(contract.Type, bytes)!));
        }
        catch (Exception error) when (!Failure.IsFatal(error))
        {
            return new(Error: Failure.Reason(error));
        }
    }
}
