using System.Text.Json;
using ProtoBuf;
using ProtoBuf.Meta;

record ModelOptions(int? CompatibilityLevel, bool IncludeDateTimeKind);

record Prefix(PrefixStyle Style, int FieldNumber);

record Request(string Type, ModelOptions Model, Prefix Prefix, JsonElement? Value, string[] Read, bool Merge);

record Outcome(string Value, string Bytes, string Error);

record Reply(Outcome Written, Outcome[] Read);

/// <summary>Runs protobuf-net on one request: writes its value and reads its bytes.</summary>
static class Exchange
{
    static readonly Dictionary<ModelOptions, RuntimeTypeModel> Models = [];

    public static Reply Answer(Request request)
    {
        var type = TypeNames.Resolve(request.Type);
        var options = request.Model ?? new(null, false);
        var model = Models.GetValueOrDefault(options) ?? (Models[options] = CreateModel(options));
        var style = request.Prefix?.Style ?? PrefixStyle.None;

        object Given() => ValueParser.Parse(request.Value.Value, type);

        string Write(object value)
        {
            var stream = new MemoryStream();
            if (style == PrefixStyle.None) model.Serialize(stream, value);
            else model.SerializeWithLengthPrefix(stream, value, type, style, request.Prefix.FieldNumber);
            return Convert.ToHexStringLower(stream.ToArray());
        }

        object Read(string hex, object into)
        {
            var stream = new MemoryStream(Convert.FromHexString(hex));
            return style == PrefixStyle.None
                ? model.Deserialize(stream, into, type)
                : model.DeserializeWithLengthPrefix(stream, into, type, style, request.Prefix.FieldNumber);
        }

        Outcome Attempt(object start, Func<object, object> step)
        {
            string description = null;
            try
            {
                var value = step(start);
                description = new ValueDescriber(options.IncludeDateTimeKind).Describe(value);
                return new(description, Write(value), null);
            }
            catch (Exception error)
            {
                return new(description, null, error.GetBaseException().GetType().Name);
            }
        }

        // Given() stays outside Attempt, so that a faulty request cannot pass for a refusal.
        return new(
            request.Value is null ? null : Attempt(Given(), value => value),
            [.. (request.Read ?? []).Select(hex => Attempt(request.Merge ? Given() : null, into => Read(hex, into)))]);
    }

    static RuntimeTypeModel CreateModel(ModelOptions options)
    {
        var model = RuntimeTypeModel.Create();
        model.IncludeDateTimeKind = options.IncludeDateTimeKind;
#if !V2
        if (options.CompatibilityLevel is { } level) model.DefaultCompatibilityLevel = (CompatibilityLevel)level;
        model.SetSurrogate<Percent, int>(Percent.ToWire, Percent.FromWire);
#endif
        return model;
    }
}
