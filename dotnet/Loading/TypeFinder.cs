using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;

/// <summary>
/// Finds types by their metadata, and loads only those that are wanted. The rest of an
/// application may need assemblies that are not at hand.
/// </summary>
class TypeFinder(Assemblies assemblies)
{
    const string ServiceInterface = "ProtoBuf.Grpc.Configuration.IGrpcService";

    static readonly string[] ServiceMarks =
        ["ProtoBuf.Grpc.Configuration.ServiceAttribute", "System.ServiceModel.ServiceContractAttribute"];

    static readonly string[] Marks =
    [
        "ProtoBuf.ProtoContractAttribute",
        "System.Runtime.Serialization.DataContractAttribute",
        "System.Xml.Serialization.XmlTypeAttribute",
        .. ServiceMarks,
    ];

    record Entry(string File, string Namespace, string RuntimeName, bool IsMarked, bool HasInterfaces)
    {
        public string Spelling { get; } = Regex.Replace(RuntimeName, @"`\d+", "").Replace('+', '.');
    }

    readonly Dictionary<string, List<Entry>> entries = [];

    /// <summary>The contracts and services that were chosen, and cannot be loaded.</summary>
    public List<Root> Unloaded { get; } = [];

    public static bool IsMarked(Type type) => Marks.Any(type.HasAttribute);

    public static bool IsService(Type type) => ServiceMarks.Any(type.HasAttribute) || IsServiceClass(type);

    public static bool IsServiceClass(Type type) =>
        !type.IsAbstract && type.GetInterfaces().Any(each => each.FullName == ServiceInterface);

    /// <summary>The types to start from, in an order that does not depend on the build.</summary>
    public List<Type> Choose(Query query, IEnumerable<Type> configured)
    {
        var own = assemblies.OwnFiles.SelectMany(EntriesOf).ToList();
        // A closed generic service is declared nowhere: it shows only where something implements it.
        var implied = own.Where(entry => entry.HasInterfaces).SelectMany(ServicesOf).Concat(configured);
        var chosen = query.Types.Select(Resolve).ToList();
        if (query.Types.Length + query.Namespaces.Length == 0)
            chosen.AddRange(own.Where(entry => entry.IsMarked).SelectMany(LoadOrName).Concat(implied));
        foreach (var space in query.Namespaces)
        {
            bool IsInside(string? name) => $"{name}.".StartsWith($"{space}.", StringComparison.Ordinal);
            var marked = assemblies.AllFiles.SelectMany(EntriesOf).Where(entry => entry.IsMarked && IsInside(entry.Namespace)).ToList();
            var found = marked.SelectMany(LoadOrName).Concat(implied.Where(type => IsInside(type.Namespace))).ToList();
            if (marked.Count + found.Count == 0) throw new Failure($"there are no contracts in the namespace {space}");
            chosen.AddRange(found);
        }
        return [.. chosen.Distinct().OrderBy(Names.Of, StringComparer.Ordinal).ThenBy(type => type.Assembly.FullName, StringComparer.Ordinal)];
    }

    /// <summary>Finds a type such as <c>Shop.Page&lt;Order&gt;</c>. A namespace may be left off where that is clear.</summary>
    public Type Resolve(string spelling)
    {
        spelling = spelling.Trim();
        if (spelling.EndsWith("[]")) return Resolve(spelling[..^2]).MakeArrayType();
        if (spelling.EndsWith('?'))
        {
            var inner = Resolve(spelling[..^1]);
            return inner.IsValueType ? typeof(Nullable<>).MakeGenericType(inner) : inner;
        }
        if (Regex.Match(spelling, "^([^<]+)<(.+)>$") is not { Success: true } generic) return Named(spelling, 0);
        var arguments = SplitArguments(generic.Groups[2].Value).Select(Resolve).ToArray();
        try
        {
            return Named(generic.Groups[1].Value, arguments.Length).MakeGenericType(arguments);
        }
        catch (ArgumentException error)
        {
            throw new Failure($"{spelling} is no valid type: {error.Message}");
        }
    }

    static IEnumerable<string> SplitArguments(string text)
    {
        int depth = 0, start = 0;
        for (var at = 0; at < text.Length; at++)
        {
            depth += text[at] switch { '<' => 1, '>' => -1, _ => 0 };
            if (text[at] != ',' || depth > 0) continue;
            yield return text[start..at];
            start = at + 1;
        }
        yield return text[start..];
    }

    Type Named(string name, int arity)
    {
        if (arity == 0 && Names.Keywords.TryGetValue(name, out var keyword)) return keyword;
        Type? Among(IEnumerable<string> files, Func<string, bool> matches)
        {
            var found = files.SelectMany(EntriesOf).Where(entry => matches(entry.Spelling)).Select(Load)
                .Where(type => type.GetGenericArguments().Length == arity).ToList();
            if (found.Count < 2) return found.FirstOrDefault();
            throw new Failure($"{name} could be {string.Join(" or ", found.Select(Names.Of).Order())}. Give its full name");
        }
        bool IsShortened(string spelling) => spelling.EndsWith($".{name}", StringComparison.Ordinal);
        var runtimeName = arity == 0 ? name : $"{name}`{arity}";
        return Among(assemblies.OwnFiles, name.Equals)
            ?? Among(assemblies.OwnFiles, IsShortened)
            ?? new[] { "", "System.", "System.Collections.Generic." }
                .Select(prefix => typeof(object).Assembly.GetType(prefix + runtimeName) ?? typeof(Uri).Assembly.GetType(prefix + runtimeName))
                .FirstOrDefault(type => type is { IsPublic: true })
            ?? Among(assemblies.AllFiles, name.Equals)
            ?? Among(assemblies.AllFiles, IsShortened)
            ?? throw new Failure($"there is no type {name}{(arity > 0 ? $" with {arity} type arguments" : "")} in the assembly or its dependencies");
    }

    Type Load(Entry entry) => assemblies.Open(entry.File).GetType(entry.RuntimeName, throwOnError: true)!;

    IEnumerable<Type> LoadOrName(Entry entry)
    {
        try
        {
            var type = Load(entry);
            type.GetCustomAttributesData();
            return [type];
        }
        catch (Exception error) when (!Failure.IsFatal(error))
        {
            Unloaded.Add(Root.Unloaded(entry.Spelling, Failure.Reason(error)));
            return [];
        }
    }

    IEnumerable<Type> ServicesOf(Entry entry)
    {
        try
        {
            var type = Load(entry);
            var services = IsServiceClass(type) ? [type] : type.GetInterfaces().Where(IsService);
            return [.. services.Where(each => !each.ContainsGenericParameters)];
        }
        catch (Exception error) when (!Failure.IsFatal(error))
        {
            // Built for another runtime, such as a class of the .NET Framework's System.Web. If it is marked, it is named.
            return [];
        }
    }

    List<Entry> EntriesOf(string file)
    {
        if (entries.TryGetValue(file, out var known)) return known;
        using var image = new PEReader(File.OpenRead(file));
        if (!image.HasMetadata) return entries[file] = [];
        var metadata = image.GetMetadataReader();

        (string Namespace, string Name) NameOf(TypeDefinition type)
        {
            var name = metadata.GetString(type.Name);
            if (!type.IsNested) return (metadata.GetString(type.Namespace), Names.Qualify(metadata.GetString(type.Namespace), name));
            var outer = NameOf(metadata.GetTypeDefinition(type.GetDeclaringType()));
            return (outer.Namespace, $"{outer.Name}+{name}");
        }

        string NameAt(TypeReferenceHandle handle)
        {
            var type = metadata.GetTypeReference(handle);
            return $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}";
        }

        bool HasInterfaces(TypeDefinition type) =>
            type.GetInterfaceImplementations().Count > 0 ||
            type.BaseType is { IsNil: false, Kind: HandleKind.TypeDefinition } parent &&
            HasInterfaces(metadata.GetTypeDefinition((TypeDefinitionHandle)parent));

        bool IsMark(CustomAttributeHandle handle)
        {
            var constructor = metadata.GetCustomAttribute(handle).Constructor;
            if (constructor.Kind == HandleKind.MethodDefinition)
            {
                var declaring = metadata.GetMethodDefinition((MethodDefinitionHandle)constructor).GetDeclaringType();
                return Marks.Contains(NameOf(metadata.GetTypeDefinition(declaring)).Name);
            }
            var parent = metadata.GetMemberReference((MemberReferenceHandle)constructor).Parent;
            return parent.Kind == HandleKind.TypeReference && Marks.Contains(NameAt((TypeReferenceHandle)parent));
        }

        bool IsServiceClass(TypeDefinition type) =>
            !type.Attributes.HasFlag(TypeAttributes.Abstract) && type.GetInterfaceImplementations()
                .Select(handle => metadata.GetInterfaceImplementation(handle).Interface)
                .Any(each => each.Kind == HandleKind.TypeReference && NameAt((TypeReferenceHandle)each) == ServiceInterface);

        return entries[file] =
        [
            .. from type in metadata.TypeDefinitions.Select(metadata.GetTypeDefinition)
               let name = NameOf(type)
               let isMarked = type.GetCustomAttributes().Any(IsMark) || IsServiceClass(type)
               // The compiler's own types have a `<` in their names.
               where isMarked || !name.Name.Contains('<')
               select new Entry(file, name.Namespace, name.Name, isMarked, HasInterfaces(type)),
        ];
    }
}
