using ProtoBuf;
using ProtoBuf.Grpc.Configuration;

namespace Shop;

[ProtoContract]
public class Order
{
    [ProtoMember(1)] public string Product { get; set; } = "";
    [ProtoMember(2)] public int Quantity { get; set; }
}

[ProtoContract]
public class Receipt
{
    [ProtoMember(1)] public decimal Total { get; set; }
}

[Service]
public interface IOrders
{
    Task<Receipt> PlaceAsync(Order order);
}
