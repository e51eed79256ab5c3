using ProtoBuf;
using ProtoBuf.Grpc;
using ProtoBuf.Grpc.Configuration;

namespace Bank;

[ProtoContract, ProtoInclude(10, typeof(Refund))]
public class Payment
{
    [ProtoMember(1)] public Guid Id { get; set; }
    [ProtoMember(2)] public decimal Amount { get; set; }
    [ProtoMember(3)] public DateTime At { get; set; }
}

[ProtoContract]
public class Refund : Payment
{
    [ProtoMember(1)] public string Reason { get; set; }
}

[ProtoContract]
public class Total
{
    [ProtoMember(1)] public int Count { get; set; }
    [ProtoMember(2)] public decimal Amount { get; set; }
}

// No names are given, so that the tests meet those that protobuf-net.Grpc derives.
[Service]
public interface ILedger
{
    ValueTask PingAsync();
    ValueTask<Payment> ReverseAsync(Payment payment, CallContext context = default);
    IAsyncEnumerable<Payment> SplitAsync(Total total);
    ValueTask<Total> SumAsync(IAsyncEnumerable<Payment> payments);
    IAsyncEnumerable<Total> TrackAsync(IAsyncEnumerable<Payment> payments);
}
