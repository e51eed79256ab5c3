using Grpc.Core;
using ProtoBuf.Grpc;

namespace Bank;

public class Ledger : ILedger
{
    public ValueTask PingAsync() => default;

    public ValueTask<Payment> ReverseAsync(Payment payment, CallContext context)
    {
        if (payment is Refund)
            throw new RpcException(new Status(StatusCode.FailedPrecondition, "already a refund"));

        return new(new Refund
        {
            Id = payment.Id,
            Amount = -payment.Amount,
            At = payment.At.AddDays(1),
            Reason = $"{context.RequestHeaders.GetValue("clerk")} reversed {payment.Id} of {payment.At:s}",
        });
    }

    public async IAsyncEnumerable<Payment> SplitAsync(Total total)
    {
        for (var i = 0; i < total.Count; i++)
        {
            await Task.Yield();
            yield return new Payment { Amount = total.Amount / total.Count };
        }
    }

    public async ValueTask<Total> SumAsync(IAsyncEnumerable<Payment> payments) =>
        await TrackAsync(payments).LastAsync();

    public async IAsyncEnumerable<Total> TrackAsync(IAsyncEnumerable<Payment> payments)
    {
        var total = new Total();
        await foreach (var payment in payments)
            yield return total = new Total { Count = total.Count + 1, Amount = total.Amount + payment.Amount };
    }
}
