// The .NET half of `protocontract import`. It answers each line of JSON with a line of JSON.
// It refers to no protobuf-net: it loads the user's own, and reaches it by reflection.
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

var requests = new StreamReader(Console.OpenStandardInput());
var replies = new StreamWriter(Console.OpenStandardOutput());
// The user's code must not take part in the conversation.
Console.SetIn(TextReader.Null);
Console.SetOut(Console.Error);
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

var json = new JsonSerializerOptions(JsonSerializerDefaults.Web)
{
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    MaxDepth = 1024,
};
ContractReader? contracts = null;
Verifier? verifier = null;

while (requests.ReadLine() is { } line)
{
    object reply;
    try
    {
        reply = new { result = Answer(JsonSerializer.Deserialize<Request>(line, json)!) };
    }
    catch (Exception error)
    {
        reply = new { failure = Failure.Explain(error) };
    }
    replies.WriteLine(JsonSerializer.Serialize(reply, json));
    replies.Flush();
}
// The user's code may have started threads.
Environment.Exit(0);

object Answer(Request request) => request switch
{
    { Describe: { } query } => Describe(query),
    { Prepare: { } scope } => (verifier = new Verifier(contracts!, scope)).Prepare(),
    { Write: { } id } => verifier!.Write(id),
    _ => verifier!.Read(request.Read!),
};

Description Describe(Query query)
{
    var assemblies = new Assemblies(query.Assemblies, query.PackageFolders);
    var finder = new TypeFinder(assemblies);
    var model = new Model(assemblies, finder, query.Configure);
    var docs = new Docs(assemblies);
    contracts = new ContractReader(model, docs);
    var services = new ServiceReader(assemblies, model, contracts, docs);
    var roots = finder.Choose(query, model.ConfiguredTypes);
    var closed = roots.Where(type => !type.ContainsGenericParameters).ToList();
    contracts.AddRoots(closed.Where(type => !TypeFinder.IsService(type)));
    var described = services.Read(closed.Where(TypeFinder.IsService));
    foreach (var member in contracts.Contracts.SelectMany(contract => contract.Members)) member.Shape = Nullability.Annotate(member);
    new InitialValues(contracts).Read();
    foreach (var contract in contracts.Sound) new Accessors(contract, model).Read();
    var used = contracts.Types.Concat(described.Select(service => service.Type))
        .Where(type => type.IsGenericType).Select(type => type.GetGenericTypeDefinition());
    return new(
        model.Version,
        assemblies.HasSpareModel,
        model.IncludesDateTimeKind,
        [.. assemblies.Unloaded, .. finder.Unloaded, .. contracts.Roots],
        [.. contracts.Contracts],
        [.. contracts.Enums],
        described,
        [.. roots.Except(closed).Except(used).Select(Names.Of)]);
}

record Request(Query? Describe, Scope? Prepare, string? Write, ReadRequest? Read);

record Query(string[] Assemblies, string[] PackageFolders, string[] Types, string[] Namespaces, string[] Configure);
