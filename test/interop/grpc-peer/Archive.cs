using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Grpc.Core;
using ProtoBuf.Grpc;
using ProtoBuf.Grpc.Configuration;

// The analyzer wants contracts everywhere, but strings, lists and streams are served all the same.
#pragma warning disable PBN2002, PBN2003, PBN2008

namespace Bank;

/// <summary>Methods whose messages are no contracts, and methods that show when things happen.</summary>
[Service]
public interface IArchive
{
    /// <summary>Refuses, with details, a text that starts with "!".</summary>
    ValueTask<string> ShoutAsync(string text);
    ValueTask<List<Payment>> SortAsync(List<Payment> payments);
    /// <summary>As many bytes as the count, where byte i is i % 251.</summary>
    Task<Stream> DownloadAsync(Total size);
    /// <summary>Counts from 1, and waits for a call of Release after each message.</summary>
    IAsyncEnumerable<Total> WatchAsync(CancellationToken cancellation = default);
    ValueTask ReleaseAsync();
    /// <summary>Sends its headers once it has the first payment.</summary>
    ValueTask UploadAsync(IAsyncEnumerable<Payment> payments, CallContext context = default);
    /// <summary>How the next call of Watch or Upload ended.</summary>
    ValueTask<string> OutcomeAsync();
}

public class Archive : IArchive
{
    static readonly SemaphoreSlim Releases = new(0);
    static readonly Channel<string> Outcomes = Channel.CreateUnbounded<string>();

    public ValueTask<string> ShoutAsync(string text) =>
        text.StartsWith('!') ? throw RichErrors.Refuse(text) : new(text.ToUpperInvariant());

    public ValueTask<List<Payment>> SortAsync(List<Payment> payments) =>
        new(payments.OrderBy(payment => payment.Amount).ToList());

    public Task<Stream> DownloadAsync(Total size)
    {
        if (size.Count < 0) throw new RpcException(new Status(StatusCode.OutOfRange, "größer als 0, 100%"));
        var bytes = Enumerable.Range(0, size.Count).Select(i => (byte)(i % 251)).ToArray();
        return Task.FromResult<Stream>(new MemoryStream(bytes));
    }

    public async IAsyncEnumerable<Total> WatchAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        try
        {
            for (var count = 1; ; count++)
            {
                yield return new Total { Count = count };
                await Releases.WaitAsync(cancellation);
            }
        }
        finally
        {
            Outcomes.Writer.TryWrite(cancellation.IsCancellationRequested ? "cancelled" : "failed");
        }
    }

    public ValueTask ReleaseAsync()
    {
        Releases.Release();
        return default;
    }

    public async ValueTask UploadAsync(IAsyncEnumerable<Payment> payments, CallContext context)
    {
        var outcome = "interrupted";
        try
        {
            var count = 0;
            await foreach (var _ in payments)
                if (++count == 1) await context.ServerCallContext.WriteResponseHeadersAsync([]);
            outcome = "whole";
        }
        finally
        {
            Outcomes.Writer.TryWrite(outcome);
        }
    }

    public ValueTask<string> OutcomeAsync() => Outcomes.Reader.ReadAsync();
}
