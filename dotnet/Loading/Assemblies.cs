using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

/// <summary>Loads the user's assemblies and what they depend on.</summary>
class Assemblies : AssemblyLoadContext
{
    static readonly string Runtime = Path.TrimEndingDirectorySeparator(RuntimeEnvironment.GetRuntimeDirectory());

    readonly Dictionary<string, string> paths = new(StringComparer.OrdinalIgnoreCase);
    readonly HashSet<string> declared = new(StringComparer.OrdinalIgnoreCase);
    readonly HashSet<string> inspected = [];
    readonly List<AssemblyDependencyResolver> nativeLibraries = [];

    /// <summary>The files of the assemblies and of the projects that they reference.</summary>
    public List<string> OwnFiles { get; } = [];

    /// <summary>The projects whose contracts cannot be read.</summary>
    public List<Root> Unloaded { get; } = [];

    /// <summary>Whether protobuf-net comes from NuGet's folders without being a dependency.</summary>
    public bool HasSpareModel { get; }

    public IEnumerable<string> AllFiles => OwnFiles.Union(paths.Values.Order(StringComparer.Ordinal));

    /// <param name="mains">One assembly, or those of a solution, which then share the newest of each package.</param>
    public Assemblies(string[] mains, string[] packageFolders)
    {
        var projects = mains.Select(main => new Dependencies(main, packageFolders)).ToList();
        var major = projects.Max(project => project.ProtobufNetMajor);
        var kept = projects.Where(project => (project.ProtobufNetMajor ?? major) == major).ToList();
        var own = kept.Select(project => project.Name).Concat(kept.SelectMany(project => project.Projects)).Distinct().ToList();
        foreach (var project in kept) paths.TryAdd(project.Name, project.Files[project.Name]);
        foreach (var (name, file) in kept.SelectMany(project => project.Files))
        {
            if (!paths.TryAdd(name, file) && !own.Contains(name) && ReleaseOf(file) > ReleaseOf(paths[name])) paths[name] = file;
        }
        declared.UnionWith(kept.SelectMany(project => project.Declared));
        nativeLibraries.AddRange(kept.Select(project => new AssemblyDependencyResolver(project.Files[project.Name])));
        OwnFiles.AddRange(own.Where(paths.ContainsKey).Select(name => paths[name]));
        Unloaded.AddRange(own.Where(name => !paths.ContainsKey(name))
            .Select(name => Root.Unloaded($"{name}.dll", "this referenced project is missing. Put it beside the .dll")));
        Unloaded.AddRange(projects.Where(project => !own.Contains(project.Name)).Select(project => Root.Unloaded($"{project.Name}.dll",
            $"it uses protobuf-net {project.ProtobufNetMajor}, and other projects use {major}. Import it into a folder of its own")));
        if (paths.ContainsKey(SparePackages.Full) || declared.Contains(SparePackages.Full)) return;
        if (!paths.TryGetValue(SparePackages.Core, out var core)) return;
        (paths[SparePackages.Full], paths[SparePackages.Core]) = SparePackages.Find(core, packageFolders) ?? throw new Failure(
            $"{Path.GetFileName(OwnFiles[0])} has only protobuf-net.Core, which has no model, and NuGet's folders have no protobuf-net " +
            "as new as that. Restore or import a project that uses it with protobuf-net, or add that package");
        HasSpareModel = true;
    }

    /// <summary>Null if the user's assembly does not depend on it.</summary>
    public Assembly? Find(string name) =>
        paths.ContainsKey(name) || declared.Contains(name) ||
        OwnFiles.SelectMany(file => Open(file).GetReferencedAssemblies()).Any(reference => reference.Name == name)
            ? LoadFromAssemblyName(new(name))
            : null;

    public Assembly Open(string file) => LoadFromAssemblyName(new(AssemblyName.GetAssemblyName(file).Name!));

    /// <summary>One that was loaded from a copy in memory has no Location.</summary>
    public string FileOf(Assembly assembly) => assembly.Location is "" ? paths.GetValueOrDefault(assembly.GetName().Name!, "") : assembly.Location;

    protected override Assembly? Load(AssemblyName name)
    {
        var inRuntime = Path.Combine(Runtime, $"{name.Name}.dll");
        var path = paths.GetValueOrDefault(name.Name!);
        if (File.Exists(inRuntime) && (path == null || VersionOf(inRuntime) >= VersionOf(path))) return null;
        path ??= InOtherFrameworks(name.Name!);
        if (path == null) return null;
        // Checking an assembly's attributes loads other assemblies, which may lead back to it.
        var mended = inspected.Add(path) ? ForeignAttributes.Replace(path, CanLoad) : null;
        return mended == null ? LoadFromAssemblyPath(path) : LoadFromStream(new MemoryStream(mended));
    }

    bool CanLoad(string assembly, string type) => Failure.Try(() => LoadFromAssemblyName(new(assembly)).GetType(type, throwOnError: true), out _);

    protected override nint LoadUnmanagedDll(string name) =>
        nativeLibraries.Select(each => each.ResolveUnmanagedDllToPath(name)).OfType<string>().Select(LoadUnmanagedDllFromPath).FirstOrDefault();

    static Version? VersionOf(string file) => AssemblyName.GetAssemblyName(file).Version;

    /// <summary>The releases of a package often share one assembly version.</summary>
    static Version ReleaseOf(string file)
    {
        var info = FileVersionInfo.GetVersionInfo(file);
        return new(info.FileMajorPart, info.FileMinorPart, info.FileBuildPart, info.FilePrivatePart);
    }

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
}
