// Each line of input is the name of a type and a message in hex. The answer is what protobuf-net
// reads from it, as JSON, and the bytes that it writes for that value.
using System.Text.Json;
using ProtoBuf.Meta;

var model = RuntimeTypeModel.Default;
Times.Setup.Configure(model);

while (Console.ReadLine()?.Split(' ') is [var name, var hex])
{
    var value = model.Deserialize(new MemoryStream(Convert.FromHexString(hex)), null, Type.GetType(name));
    var written = new MemoryStream();
    model.Serialize(written, value);
    Console.WriteLine(JsonSerializer.Serialize(new { value, hex = Convert.ToHexStringLower(written.ToArray()) }));
}
