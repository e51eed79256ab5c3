// "serve" hosts the ledger and the archive on a free loopback port and prints its address.
// "serve-web" does the same with gRPC-Web over HTTP/1.1, for pages of any loopback origin.
// "call ADDRESS" makes the call named on each line of standard input and prints the answer.
// "call-archive ADDRESS" does the same with the archive.
using System.Globalization;
using System.Net;
using Bank;
using Grpc.Net.Client;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using ProtoBuf.Grpc.Client;
using ProtoBuf.Grpc.Server;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

if (args is ["call" or "call-archive", var address])
{
    var options = new GrpcChannelOptions { HttpHandler = new SocketsHttpHandler { UseProxy = false } };
    using var channel = GrpcChannel.ForAddress($"http://{address}", options);
    var ledger = channel.CreateGrpcService<ILedger>();
    var archive = channel.CreateGrpcService<IArchive>();
    while (Console.ReadLine() is { } name)
        Console.WriteLine(await (args[0] == "call" ? Calls.Make(ledger, name) : ArchiveCalls.Make(archive, name)));
    return;
}

var isWeb = args is ["serve-web"];
var protocols = isWeb ? HttpProtocols.Http1 : HttpProtocols.Http2;
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
builder.WebHost.ConfigureKestrel(kestrel =>
    kestrel.Listen(IPAddress.Loopback, 0, listener => listener.Protocols = protocols));
builder.Services.AddCodeFirstGrpc();
builder.Services.AddCors();

var app = builder.Build();
if (isWeb)
{
    app.UseCors(cors => cors
        .SetIsOriginAllowed(origin => new Uri(origin).IsLoopback)
        .AllowAnyMethod()
        .AllowAnyHeader()
        .AllowCredentials()
        .WithExposedHeaders("grpc-status", "grpc-message", "grpc-status-details-bin"));
    // A call with the header "sign-in" gets a cookie, and that cookie then names the clerk.
    app.Use((context, next) =>
    {
        if (context.Request.Headers["sign-in"] is [{ } name]) context.Response.Cookies.Append("clerk", name);
        if (context.Request.Cookies["clerk"] is { } clerk) context.Request.Headers["clerk"] = clerk;
        return next(context);
    });
    app.UseGrpcWeb(new GrpcWebOptions { DefaultEnabled = true });
}
app.MapGrpcService<Ledger>();
app.MapGrpcService<Archive>();
await app.StartAsync();
Console.WriteLine(new Uri(app.Urls.Single()).Authority);
await app.WaitForShutdownAsync();
