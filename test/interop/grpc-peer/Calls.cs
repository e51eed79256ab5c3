using System.Threading.Channels;
using Grpc.Core;

namespace Bank;

/// <summary>Calls a ledger as a .NET client would, and describes the answer in one line.</summary>
public static class Calls
{
    public static async Task<string> Make(ILedger ledger, string name)
    {
        try
        {
            return name switch
            {
                "ping" => await Ping(ledger),
                "reverse" => await Reverse(ledger),
                "reverse a refund" => $"{await ledger.ReverseAsync(new Refund())}",
                "split" => await Split(ledger),
                "sum" => Describe(await ledger.SumAsync(Payments(0.10m, 0.20m, 7m))),
                "track" => await Track(ledger),
                _ => throw new ArgumentException($"There is no call named {name}."),
            };
        }
        catch (RpcException error)
        {
            return $"{error.StatusCode}: {error.Status.Detail}";
        }
    }

    static async Task<string> Ping(ILedger ledger)
    {
        await ledger.PingAsync();
        return "answered";
    }

    static async Task<string> Reverse(ILedger ledger)
    {
        var payment = new Payment
        {
            Id = Guid.Parse("00112233-4455-6677-8899-aabbccddeeff"),
            Amount = 32.3800m,
            At = new DateTime(2020, 2, 29, 12, 0, 0),
        };
        var options = new CallOptions(new Metadata { { "clerk", "Ada" } });
        var refund = (Refund)await ledger.ReverseAsync(payment, options);
        return $"{refund.Id} {refund.Amount} {refund.At:s} {refund.Reason}";
    }

    static async Task<string> Split(ILedger ledger)
    {
        var parts = await ledger.SplitAsync(new Total { Count = 3, Amount = 7.5m }).ToListAsync();
        return string.Join(" ", parts.Select(part => part.Amount));
    }

    // Each payment waits for the answer to the one before, so both directions must be open at once.
    static async Task<string> Track(ILedger ledger)
    {
        var payments = Channel.CreateUnbounded<Payment>();
        payments.Writer.TryWrite(new Payment { Amount = 1.5m });
        var totals = new List<string>();
        await foreach (var total in ledger.TrackAsync(payments.Reader.ReadAllAsync()))
        {
            totals.Add(Describe(total));
            if (total.Count < 3) payments.Writer.TryWrite(new Payment { Amount = total.Amount });
            else payments.Writer.Complete();
        }
        return string.Join(", ", totals);
    }

    static IAsyncEnumerable<Payment> Payments(params decimal[] amounts) =>
        amounts.Select(amount => new Payment { Amount = amount }).ToAsyncEnumerable();

    static string Describe(Total total) => $"{total.Count} for {total.Amount}";
}
