using System.Runtime.InteropServices;
using System.Runtime.Loader;
using System.Text.Json.Nodes;

/// <summary>
/// Loads the user's assembly and what it depends on. A class library's packages are not copied
/// to its output folder, so they are looked up through its deps.json in NuGet's folders.
/// </summary>
class Assemblies : AssemblyLoadContext
{
    static readonly string Runtime = Path.TrimEndingDirectorySeparator(RuntimeEnvironment.GetRuntimeDirectory());

    readonly Dictionary<string, string> paths = new(StringComparer.OrdinalIgnoreCase);
    readonly HashSet<string> declared = new(StringComparer.OrdinalIgnoreCase);
    readonly AssemblyDependencyResolver nativeLibraries;

    /// <summary>The files of the assembly and of the projects that it references.</summary>
    public List<string> OwnFiles { get; } = [];

    /// <summary>Whether protobuf-net comes from NuGet's folders without being a dependency.</summary>
    public bool HasSpareModel { get; }

    public IEnumerable<string> AllFiles => OwnFiles.Union(paths.Values.Order(StringComparer.Ordinal));

    public Assemblies(string main, string[] packageFolders)
    {
        try
        {
            paths[AssemblyName.GetAssemblyName(main).Name!] = main;
        }
        catch (BadImageFormatException)
        {
            throw new Failure($"{main} is not a .NET assembly");
        }
        OwnFiles.Add(main);
        nativeLibraries = new(main);
        var folder = Path.GetDirectoryName(main)!;
        var manifest = Path.ChangeExtension(main, ".deps.json");
        if (File.Exists(manifest)) AddDependencies(JsonNode.Parse(File.ReadAllText(manifest))!, folder, packageFolders);
        foreach (var file in Directory.GetFiles(folder, "*.dll")) paths.TryAdd(Path.GetFileNameWithoutExtension(file), file);
        if (paths.ContainsKey(SparePackages.Full) || declared.Contains(SparePackages.Full)) return;
        if (!paths.TryGetValue(SparePackages.Core, out var core)) return;
        (paths[SparePackages.Full], paths[SparePackages.Core]) = SparePackages.Find(core, packageFolders) ?? throw new Failure(
            $"{Path.GetFileName(main)} has only protobuf-net.Core, which has no model, and NuGet's folders have no protobuf-net " +
            "as new as that. Restore or import a project that uses it with protobuf-net, or add that package");
        HasSpareModel = true;
    }

    /// <summary>Null if the user's assembly does not depend on it.</summary>
    public Assembly? Find(string name) =>
        paths.ContainsKey(name) || declared.Contains(name) ||
        Open(OwnFiles[0]).GetReferencedAssemblies().Any(reference => reference.Name == name)
            ? LoadFromAssemblyName(new(name))
            : null;

    public Assembly Open(string file) => LoadFromAssemblyName(new(AssemblyName.GetAssemblyName(file).Name!));

    protected override Assembly? Load(AssemblyName name)
    {
        var inRuntime = Path.Combine(Runtime, $"{name.Name}.dll");
        var path = paths.GetValueOrDefault(name.Name!);
        if (File.Exists(inRuntime) && (path == null || VersionOf(inRuntime) >= VersionOf(path))) return null;
        path ??= InOtherFrameworks(name.Name!);
        return path == null ? null : LoadFromAssemblyPath(path);
    }

    protected override nint LoadUnmanagedDll(string name) =>
        nativeLibraries.ResolveUnmanagedDllToPath(name) is { } path ? LoadUnmanagedDllFromPath(path) : 0;

    static Version? VersionOf(string file) => AssemblyName.GetAssemblyName(file).Version;

    /// <summary>Looks in ASP.NET Core and its kin, so that this program also runs where they are not installed.</summary>
    static string? InOtherFrameworks(string name) => (
        from framework in Directory.GetDirectories(Path.Combine(Runtime, "..", ".."))
        from folder in Directory.GetDirectories(framework)
        let file = Path.GetFullPath(Path.Combine(folder, $"{name}.dll"))
        where File.Exists(file) && Version.TryParse(Path.GetFileName(folder).Split('-')[0], out _)
        let version = Version.Parse(Path.GetFileName(folder).Split('-')[0])
        where version.Major <= Environment.Version.Major
        orderby version descending
        select file).FirstOrDefault();

    void AddDependencies(JsonNode manifest, string folder, string[] packageFolders)
    {
        var target = manifest["targets"]![(string)manifest["runtimeTarget"]!["name"]!]!;
        foreach (var (id, assets) in target.AsObject())
        {
            var library = manifest["libraries"]![id]!;
            var package = (string?)library["path"] ?? id.ToLowerInvariant();
            foreach (var (asset, _) in assets!["runtime"]?.AsObject() ?? [])
            {
                var name = Path.GetFileNameWithoutExtension(asset);
                declared.Add(name);
                var file = packageFolders.Select(packages => Path.GetFullPath(Path.Combine(packages, package, asset)))
                    .Prepend(Path.Combine(folder, Path.GetFileName(asset)))
                    .FirstOrDefault(File.Exists);
                var isProject = (string?)library["type"] == "project";
                if (file != null && paths.TryAdd(name, file) && isProject) OwnFiles.Add(file);
                // Its contracts would be left out without a word.
                if (isProject && !paths.ContainsKey(name)) throw new FileNotFoundException(null, $"{name}, Culture=neutral");
            }
        }
    }
}
