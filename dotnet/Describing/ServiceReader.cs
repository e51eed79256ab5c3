using System.Collections;

/// <summary>Describes services as the user's protobuf-net.Grpc binds them.</summary>
class ServiceReader(Assemblies assemblies, Model model, ContractReader contracts, Docs docs)
{
    Assembly? library;
    object? configuration;

    public List<Service> Read(IEnumerable<Type> types)
    {
        // An inherited service is served under a name of its own.
        List<Service> services = [.. types.SelectMany(type => type.GetInterfaces().Where(TypeFinder.IsService).Prepend(type)).Distinct().Select(Read)];
        contracts.ReadReached();
        foreach (var operation in services.SelectMany(service => service.Operations))
        {
            operation.Request = Nullability.Annotate(operation.Request, operation.Method.GetParameters());
            operation.Response = Nullability.Annotate(operation.Response, [operation.Method.ReturnParameter]);
        }
        return services;
    }

    Type Named(string name) => library!.GetType($"ProtoBuf.Grpc.{name}", throwOnError: true)!;

    Service Read(Type type)
    {
        var service = new Service(type) { Comment = docs.Of(type) };
        if ((library ??= assemblies.Find("protobuf-net.Grpc")) == null)
        {
            service.Refusal = "the project does not depend on protobuf-net.Grpc, which decides its names. Import one that does";
            return service;
        }
        if (!type.IsInterface && !TypeFinder.IsServiceClass(type))
        {
            service.Refusal = "protobuf-net.Grpc serves a class only if it implements IGrpcService";
            return service;
        }
        try
        {
            Bind(service);
        }
        catch (Exception error) when (!Failure.IsFatal(error))
        {
            service.Refusal = Failure.Reason(error);
        }
        return service;
    }

    object Configure()
    {
        var create = Named("Configuration.ProtoBufMarshallerFactory").GetMethods()
            .First(method => method.Name == "Create" && method.GetParameters()[0].ParameterType.IsInstanceOfType(model.Runtime));
        var defaults = create.GetParameters().Skip(1).Select(parameter =>
            parameter.ParameterType.IsEnum ? Enum.ToObject(parameter.ParameterType, 0) : null);
        var factories = Array.CreateInstance(Named("Configuration.MarshallerFactory"), 1);
        factories.SetValue(create.Invoke(null, [model.Runtime, .. defaults]), 0);
        return Named("Configuration.BinderConfiguration").Call("Create", factories, null)!;
    }

    void Bind(Service service)
    {
        configuration ??= Configure();
        object?[] named = [service.Type, null];
        configuration.Get<object>("Binder").Call("IsServiceContract", named);
        service.WireName = (string?)named[1];
        var inherited = service.Type.GetInterfaces().OrderBy(Names.Of, StringComparer.Ordinal).ToList();
        var subServices = inherited.Where(each => each.HasAttribute("ProtoBuf.Grpc.Configuration.SubServiceAttribute")).ToList();
        service.UnboundInterfaces.AddRange(inherited.Except(subServices)
            .Where(each => service.Type.IsInterface && !TypeFinder.IsService(each) && each.Namespace != "System" && each.GetMethods().Length > 0).Select(Names.Of));
        foreach (var part in subServices.Prepend(service.Type))
        {
            var operations = ((IEnumerable)Named("Internal.ContractOperation").Call("FindOperations", configuration, part, null)!)
                .Cast<object>().ToDictionary(operation => operation.Get<MethodInfo>("Method"));
            foreach (var method in part.GetMethods().Where(CouldBeOperation).OrderBy(each => each.MetadataToken))
            {
                // gRPC for .NET takes only classes as messages.
                if (operations.TryGetValue(method, out var found) && !found.Get<Type>("From").IsValueType && !found.Get<Type>("To").IsValueType)
                    service.Operations.Add(Describe(method, found));
                else service.UnboundMethods.Add(new(method.Name, MessagesOf(method)));
            }
        }
    }

    /// <summary>The types in a signature that would travel, which is all but the contexts and what wraps a message.</summary>
    List<Message> MessagesOf(MethodInfo method)
    {
        static IEnumerable<Type> Unwrap(Type type) =>
            type == typeof(void) || type == typeof(Stream) || type.Name is "IAsyncEnumerable`1" or "IObservable`1" ||
            type.Namespace is "System.Threading" or "System.Threading.Tasks" or "Grpc.Core" or "ProtoBuf.Grpc"
                ? type.GenericTypeArguments.SelectMany(Unwrap)
                : [type];
        var types = method.GetParameters().Select(parameter => parameter.ParameterType).Append(method.ReturnType).SelectMany(Unwrap);
        return [.. types.Where(type => !type.ContainsGenericParameters && !type.IsByRef).Select(type => new Message(Names.Of(type), ShapeOfMessage(type)))];
    }

    WireShape ShapeOfMessage(Type type) => type.IsValueType
        ? new("unsupported", type) { Reason = "it is a value type, and gRPC for .NET takes only classes" }
        : contracts.ShapeOf(type);

    static bool CouldBeOperation(MethodInfo method) => !method.IsStatic && (method.DeclaringType!.IsInterface ||
        !method.IsSpecialName && method.GetBaseDefinition().DeclaringType != typeof(object));

    Operation Describe(MethodInfo method, object operation)
    {
        WireShape? Message(string side) =>
            operation.Get<Type>(side) is var type && type.Assembly == library ? null : contracts.ShapeOf(type);
        var kind = operation.Get<Type>("To") is { Name: "BytesValue" } response && response.Assembly == library
            ? "ByteStream"
            : $"{operation.Get<object>("MethodType")}";
        return new(method.Name, operation.Get<string>("Name"), kind, Message("From"), Message("To"), docs.Of(method)) { Method = method };
    }
}
