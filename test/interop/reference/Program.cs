// Answers each line of JSON on standard input with one on standard output. See ../reference.ts.
using System.Text.Json;
using System.Text.Json.Serialization;

var json = new JsonSerializerOptions(JsonSerializerDefaults.Web)
{
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    MaxDepth = 256,
};
using var input = new StreamReader(Console.OpenStandardInput());

while (input.ReadLine() is { } line)
{
    var request = JsonSerializer.Deserialize<Request>(line, json);
    Console.WriteLine(JsonSerializer.Serialize(Exchange.Answer(request), json));
}
