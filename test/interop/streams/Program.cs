// The protobuf-net end of ../streams.interop.ts. Each line of standard input is one command.
using System.Net;
using System.Net.Sockets;
using ProtoBuf;

while (Console.ReadLine()?.Split(' ', 2) is [var command, var argument])
{
    if (command == "log") ReadLog(argument);
    else Serve(command, argument);
}

static void ReadLog(string path)
{
    using var file = File.OpenRead(path);
    var notes = Serializer.DeserializeItems<Note>(file, PrefixStyle.Base128, 1);
    Console.WriteLine(string.Join(",", notes.Select(note => $"{note.Id}:{note.Text}")));
}

// Prints a port, then answers each note of one connection with its id doubled and its text in capitals.
static void Serve(string styleName, string fieldNumber)
{
    var (style, field) = (Enum.Parse<PrefixStyle>(styleName), int.Parse(fieldNumber));
    using var listener = new TcpListener(IPAddress.Loopback, 0);
    listener.Start();
    Console.WriteLine(((IPEndPoint)listener.LocalEndpoint).Port);
    using var client = listener.AcceptTcpClient();
    client.NoDelay = true;
    var stream = client.GetStream();
    foreach (var note in Serializer.DeserializeItems<Note>(stream, style, field))
    {
        if (field != 0) Serializer.SerializeWithLengthPrefix(stream, "heartbeat", style, field + 1);
        var answer = new Note { Id = note.Id * 2, Text = note.Text?.ToUpperInvariant() };
        Serializer.SerializeWithLengthPrefix(stream, answer, style, field);
    }
}

[ProtoContract]
class Note
{
    [ProtoMember(1)] public int Id { get; set; }
    [ProtoMember(2)] public string Text { get; set; }
}
