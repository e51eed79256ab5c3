// Answers each line on standard input with one on standard output. See ../schema-first.interop.ts.
//
//   schema TYPE SYNTAX   the output of GetProto, as a JSON string
//   sample TYPE          the bytes of the sample, in hex
//   rewrite TYPE HEX     those bytes, read and written again
using System.Text.Json;
using ProtoBuf.Meta;
using Zoo;

var model = RuntimeTypeModel.Default;

while (Console.ReadLine()?.Split(' ') is [var command, var name, .. var rest])
{
    var sample = Samples.Of(name);
    Console.WriteLine(command switch
    {
        "schema" => JsonSerializer.Serialize(
            model.GetSchema(sample.GetType(), Enum.Parse<ProtoSyntax>(rest[0]))),
        "sample" => Write(sample),
        "rewrite" => Write(
            model.Deserialize(new MemoryStream(Convert.FromHexString(rest[0])), null, sample.GetType())),
        _ => throw new ArgumentException($"There is no command {command}."),
    });
}

string Write(object value)
{
    var stream = new MemoryStream();
    model.Serialize(stream, value);
    return Convert.ToHexStringLower(stream.ToArray());
}
