using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;

namespace Shop;

public class Orders : IOrders
{
    public Task<Receipt> PlaceAsync(Order order)
    {
        if (order.Quantity < 1) throw Invalid("quantity", "Order at least one.");
        return Task.FromResult(new Receipt { Total = order.Quantity * 2.50m });
    }

    static RpcException Invalid(string field, string description)
    {
        var details = new BadRequest();
        details.FieldViolations.Add(new BadRequest.Types.FieldViolation { Field = field, Description = description });
        var status = new Google.Rpc.Status { Code = (int)Code.InvalidArgument, Details = { Any.Pack(details) } };
        return status.ToRpcException();
    }
}
