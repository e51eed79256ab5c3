using System.Text.Json.Nodes;

/// <summary>
/// The files that one assembly runs with. A class library's packages are not copied to its output
/// folder, so they are looked up through its deps.json in NuGet's folders.
/// </summary>
class Dependencies
{
    public string Name { get; }

    /// <summary>By the name of the assembly, its own included.</summary>
    public Dictionary<string, string> Files { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The assemblies that its deps.json names, whether they are at hand or not.</summary>
    public List<string> Declared { get; } = [];

    /// <summary>Those of them that are projects.</summary>
    public List<string> Projects { get; } = [];

    public int? ProtobufNetMajor => new[] { SparePackages.Full, SparePackages.Core }
        .Where(Files.ContainsKey).Max(name => AssemblyName.GetAssemblyName(Files[name]).Version?.Major);

    public Dependencies(string main, string[] packageFolders)
    {
        try
        {
            Files[Name = AssemblyName.GetAssemblyName(main).Name!] = main;
        }
        catch (BadImageFormatException)
        {
            throw new Failure($"{main} is not a .NET assembly");
        }
        var folder = Path.GetDirectoryName(main)!;
        var manifest = Path.ChangeExtension(main, ".deps.json");
        if (File.Exists(manifest)) Add(JsonNode.Parse(File.ReadAllText(manifest))!, folder, packageFolders);
        foreach (var file in Directory.GetFiles(folder, "*.dll")) Files.TryAdd(Path.GetFileNameWithoutExtension(file), file);
    }

    void Add(JsonNode manifest, string folder, string[] packageFolders)
    {
        var target = manifest["targets"]![(string)manifest["runtimeTarget"]!["name"]!]!;
        foreach (var (id, assets) in target.AsObject())
        {
            var library = manifest["libraries"]![id]!;
            var package = (string?)library["path"] ?? id.ToLowerInvariant();
            foreach (var (asset, _) in assets!["runtime"]?.AsObject() ?? [])
            {
                var name = Path.GetFileNameWithoutExtension(asset);
                Declared.Add(name);
                if ((string?)library["type"] == "project") Projects.Add(name);
                var file = packageFolders.Select(packages => Path.GetFullPath(Path.Combine(packages, package, asset)))
                    .Prepend(Path.Combine(folder, Path.GetFileName(asset)))
                    .FirstOrDefault(File.Exists);
                if (file != null) Files.TryAdd(name, file);
            }
        }
    }
}
