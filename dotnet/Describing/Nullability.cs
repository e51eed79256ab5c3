/// <summary>Reads the annotations of nullable reference types, which belong to each use of a type.</summary>
static class Nullability
{
    static readonly NullabilityInfoContext Context = new();

    public static WireShape Annotate(Member member) => Annotate(member.Shape,
        Read(() => member.Info is FieldInfo field ? Context.Create(field) : Context.Create((PropertyInfo)member.Info)));

    /// <summary>A method's request or response, which may stand inside a Task or a stream.</summary>
    public static WireShape? Annotate(WireShape? message, IEnumerable<ParameterInfo> places) => message == null ? null
        : Annotate(message, places.SelectMany(place => Within(Read(() => Context.Create(place)))).FirstOrDefault(part => Is(part, message)));

    static WireShape Annotate(WireShape shape, NullabilityInfo? info)
    {
        var annotated = shape.Copy();
        annotated.IsNeverNull = !shape.CanBeNull || info?.ReadState == NullabilityState.NotNull;
        var arguments = ArgumentsOf(info);
        if (shape.Key is { } key) annotated.Key = Annotate(key, arguments.FirstOrDefault(each => Is(each, key)));
        if (shape.Item is { } item) annotated.Item = Annotate(item, arguments.LastOrDefault(each => Is(each, item)));
        if (shape.Contract is { IsAutoTuple: true } tuple && (shape.Type.Namespace ?? "").StartsWith("System"))
            annotated.Parts = [.. tuple.Members.Select((part, index) => Annotate(part.Shape, arguments.ElementAtOrDefault(index)))];
        return annotated;
    }

    static NullabilityInfo? Read(Func<NullabilityInfo> create) => Failure.Try(create, out var info) ? info : null;

    static bool Is(NullabilityInfo info, WireShape shape) => (Nullable.GetUnderlyingType(info.Type) ?? info.Type) == shape.Type;

    static NullabilityInfo[] ArgumentsOf(NullabilityInfo? info) => info?.ElementType is { } element ? [element] : info?.GenericTypeArguments ?? [];

    static IEnumerable<NullabilityInfo> Within(NullabilityInfo? info) => info == null ? [] : ArgumentsOf(info).SelectMany(Within).Prepend(info);
}
