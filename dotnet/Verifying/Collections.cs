using System.Collections;

/// <summary>Makes a collection of whatever type a member declares.</summary>
static class Collections
{
    public static object Create(WireShape shape, List<(object? Key, object? Item)> entries)
    {
        var type = shape.Type;
        Type[] arguments = shape.Key is { } key ? [Declared(key), Declared(shape.Item!)] : [Declared(shape.Item!)];
        var plain = Activator.CreateInstance((shape.Key != null ? typeof(Dictionary<,>) : typeof(List<>)).MakeGenericType(arguments))!;
        foreach (var entry in entries)
        {
            if (plain is IDictionary map) map[entry.Key!] = entry.Item;
            else ((IList)plain).Add(entry.Item);
        }
        if (type.IsInstanceOfType(plain)) return plain;
        if (type.IsArray) return plain.Call("ToArray")!;
        if (type.Namespace == "System.Collections.Immutable")
        {
            var name = type.Name == "IImmutableSet`1" ? "ImmutableHashSet" : type.Name.Split('`')[0][(type.IsInterface ? 1 : 0)..];
            return type.Assembly.GetType($"{type.Namespace}.{name}")!.GetMethods()
                .First(method => method.Name == "CreateRange" && method.GetParameters() is [{ ParameterType.Name: "IEnumerable`1" }])
                .MakeGenericMethod(arguments).Invoke(null, [plain])!;
        }
        if (type.IsInterface)
            type = (shape.Kind == "set" ? typeof(HashSet<>) : typeof(System.Collections.Concurrent.ConcurrentQueue<>)).MakeGenericType(arguments);
        if (type.GetConstructor([plain.GetType()]) is { } copy) return copy.Invoke([plain]);
        var collection = Activator.CreateInstance(type, nonPublic: true)!;
        Fill(collection, plain);
        return collection;
    }

    public static void Fill(object collection, object items)
    {
        foreach (var item in (IEnumerable)items)
        {
            var adder = collection.Method("Add", item) ?? collection.Method("Enqueue", item) ?? collection.Method("Push", item)
                ?? collection.GetType().GetInterfaces().Select(each => each.Method("Add", item)).FirstOrDefault(method => method != null)
                ?? throw new NotSupportedException($"{Names.Of(collection.GetType())} has no way to add an item");
            adder.Invoke(collection, [item]);
        }
    }

    static Type Declared(WireShape shape) =>
        shape.CanBeNull && shape.Type.IsValueType ? typeof(Nullable<>).MakeGenericType(shape.Type) : shape.Type;
}
