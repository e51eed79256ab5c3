using System.Collections;
using System.Runtime.CompilerServices;

/// <summary>The user's RuntimeTypeModel, with the differences between protobuf-net 2 and 3 evened out.</summary>
class Model
{
    readonly Type modelType;

    public object Runtime { get; }
    public string Version { get; }
    public bool IsVersion2 { get; }
    public List<Type> ConfiguredTypes { get; }
    public bool IncludesDateTimeKind => Runtime.Find<bool>("IncludeDateTimeKind");

    public Model(Assemblies assemblies, TypeFinder finder, string[] configure)
    {
        var library = assemblies.Find("protobuf-net") ?? throw new Failure(
            $"{Path.GetFileName(assemblies.OwnFiles[0])} does not depend on the package protobuf-net, so there is no model " +
            "to read contracts from. Add the package, or import a project that references both");
        Version = library.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion.Split('+')[0]
            ?? $"{library.GetName().Version}";
        IsVersion2 = library.GetName().Version!.Major < 3;
        modelType = library.GetType("ProtoBuf.Meta.RuntimeTypeModel", throwOnError: true)!;
        // A module initializer may configure the default model.
        foreach (var file in assemblies.OwnFiles)
            RuntimeHelpers.RunModuleConstructor(assemblies.Open(file).ManifestModule.ModuleHandle);
        Runtime = Configure(finder, configure);
        Runtime.Set("AutoCompile", false);
        ConfiguredTypes = [.. ((IEnumerable)Runtime.Call("GetTypes")!).Cast<object>().Select(meta => meta.Get<Type>("Type"))];
    }

    /// <summary>The type's MetaType, or null if protobuf-net does not take it for a contract.</summary>
    public object? MetaOf(Type type)
    {
        Initialize(type);
        // An interface links its implementations only once it is in the model.
        foreach (var implemented in type.GetInterfaces().Where(each => each.HasAttribute("ProtoBuf.ProtoIncludeAttribute")))
            Runtime.Call("IsDefined", implemented);
        if (!(bool)Runtime.Call("IsDefined", type)! && !type.IsEnum) return null;
        var meta = Runtime.Call("get_Item", type)!;
        if (meta.Get<bool>("Pending")) throw new InvalidOperationException("the attributes of its hierarchy are invalid");
        return meta;
    }

    /// <summary>The type of a collection's items, or null for what protobuf-net does not treat as one.</summary>
    public Type? ItemTypeOf(Type type, out bool isMap)
    {
        if (!IsVersion2)
        {
            var notSpecified = Enum.ToObject(modelType.GetProperty("DefaultCompatibilityLevel")!.PropertyType, 0);
            var provider = Runtime.Call("TryGetRepeatedProvider", type, notSpecified);
            isMap = provider?.Get<bool>("IsMap") ?? false;
            return provider?.Get<Type>("ItemType");
        }
        // Members go by the MetaType's method. The model has one of that name too, which fails on an item such as int?.
        object?[] arguments = [Runtime, type, null, null];
        var isContract = (int)Runtime.Call("FindOrAddAuto", type, false, true, false)! >= 0;
        if (!isContract || !Runtime.Call("get_Item", type)!.Get<bool>("IgnoreListHandling"))
            modelType.Assembly.GetType("ProtoBuf.Meta.MetaType")!.Call("ResolveListTypes", arguments);
        var item = (Type?)arguments[2];
        isMap = item is { Name: "KeyValuePair`2" } && type.GetInterfaces().Append(type).Any(each => each.Name.EndsWith("Dictionary`2"));
        return item;
    }

    public bool IsBuiltIn(Type type) => Runtime.Call("TryGetBasicTypeSerializer", type) != null;

    /// <summary>Whether the model writes the type with its ToString and reads it with its Parse.</summary>
    public bool IsParseable(Type type) =>
        Runtime.Get<bool>("AllowParseableTypes") &&
        Runtime.Call("TryGetBasicTypeSerializer", type)?.GetType().Name == "ParseableSerializer";

    /// <summary>The members of a tuple-like type, in the order of their field numbers.</summary>
    public static (ConstructorInfo, MemberInfo[]) TuplePartsOf(object meta)
    {
        object?[] arguments = [meta.Get<Type>("Type"), null];
        var constructor = meta.Call("ResolveTupleConstructor", arguments);
        return ((ConstructorInfo)constructor!, (MemberInfo[])arguments[1]!);
    }

    /// <summary>Takes the members and subtypes with other numbers out of a type, which protobuf-net has no API for.</summary>
    public static void KeepOnly(object meta, int[] numbers)
    {
        foreach (var field in new[] { meta.Field("_fields", "fields"), meta.Field("_subTypes", "subTypes") })
        {
            var entries = (field.GetValue(meta) as IEnumerable)?.Cast<object>().ToList() ?? [];
            if (entries.RemoveAll(entry => !numbers.Contains(entry.Get<int>("FieldNumber"))) == 0) continue;
            var kept = Activator.CreateInstance(field.FieldType, nonPublic: true)!;
            foreach (var entry in entries) kept.Call("Add", entry);
            field.SetValue(meta, kept);
            meta.Field("_serializer", "serializer").SetValue(meta, null);
        }
    }

    public static int LevelOf(object metaOrMember) =>
        Math.Max(200, Convert.ToInt32(metaOrMember.Find<object>("CompatibilityLevel")));

    public byte[] Serialize(object value)
    {
        var stream = new MemoryStream();
        modelType.GetMethod("Serialize", [typeof(Stream), typeof(object)])!.Invoke(Runtime, [stream, value]);
        return stream.ToArray();
    }

    public object? Deserialize(Type type, byte[] bytes) =>
        modelType.GetMethod("Deserialize", [typeof(Stream), typeof(object), typeof(Type)])!
            .Invoke(Runtime, [new MemoryStream(bytes), null, type]);

    /// <summary>A static constructor may configure the model, and in an application it runs first.</summary>
    static void Initialize(Type type)
    {
        try
        {
            RuntimeHelpers.RunClassConstructor(type.TypeHandle);
        }
        catch (TypeInitializationException error) when (!Failure.IsFatal(error))
        {
            // It needs its application. The attributes can still be read.
        }
    }

    /// <summary>Runs the user's methods in order. Each is given the model that an earlier one returned, or else the default model.</summary>
    object Configure(TypeFinder finder, string[] names)
    {
        var model = modelType.Get<object>("Default");
        string? lastUser = null;
        foreach (var name in names)
        {
            var method = FindConfigurer(finder, name);
            var returned = Run(method, name, model);
            if (returned != null && returned != model && lastUser != null)
                throw new Failure($"{name} returns another model than the one that {lastUser} has set up. Name the method that creates the model first");
            if (returned != null || method.GetParameters().Length > 0) lastUser = name;
            model = returned ?? model;
        }
        return model;
    }

    MethodInfo FindConfigurer(TypeFinder finder, string name)
    {
        var dot = name.LastIndexOf('.');
        if (dot < 1) throw new Failure($"expected --configure to be Type.Method, got {name}");
        return finder.Resolve(name[..dot]).GetMethods(Reflect.Any)
            .Where(each => each.Name == name[(dot + 1)..] && each.IsStatic && !each.ContainsGenericParameters)
            .Where(each => each.GetParameters() is [] || each.GetParameters() is [var only] && only.ParameterType == modelType)
            .MaxBy(each => each.GetParameters().Length)
            ?? throw new Failure($"there is no static method {name} that takes a RuntimeTypeModel or nothing");
    }

    /// <summary>Gives the model that the method returns, if it returns one.</summary>
    object? Run(MethodInfo method, string name, object model)
    {
        object? result;
        try
        {
            result = method.Invoke(null, [.. method.GetParameters().Select(_ => model)]);
            (result as Task)?.Wait();
        }
        catch (Exception error) when (!Failure.IsFatal(error))
        {
            throw new Failure($"{name} threw {error.GetBaseException().GetType().Name}: {Failure.Reason(error)}");
        }
        if (modelType.IsInstanceOfType(result)) return result;
        if (modelType.BaseType!.IsInstanceOfType(result))
            throw new Failure($"{name} returns a compiled model, which cannot be read. Return the RuntimeTypeModel");
        return null;
    }
}
