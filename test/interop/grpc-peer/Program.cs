// "serve" hosts the ledger on a free loopback port and prints its address.
// "call ADDRESS" makes the call named on each line of standard input and prints the answer.
using System.Globalization;
using System.Net;
using Bank;
using Grpc.Net.Client;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using ProtoBuf.Grpc.Client;
using ProtoBuf.Grpc.Server;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

if (args is ["call", var address])
{
    var options = new GrpcChannelOptions { HttpHandler = new SocketsHttpHandler { UseProxy = false } };
    using var channel = GrpcChannel.ForAddress($"http://{address}", options);
    var ledger = channel.CreateGrpcService<ILedger>();
    while (Console.ReadLine() is { } name) Console.WriteLine(await Calls.Make(ledger, name));
    return;
}

var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
builder.WebHost.ConfigureKestrel(kestrel =>
    kestrel.Listen(IPAddress.Loopback, 0, listener => listener.Protocols = HttpProtocols.Http2));
builder.Services.AddCodeFirstGrpc();

var app = builder.Build();
app.MapGrpcService<Ledger>();
await app.StartAsync();
Console.WriteLine(new Uri(app.Urls.Single()).Authority);
await app.WaitForShutdownAsync();
