using System.ServiceModel;
using ProtoBuf.Grpc;
using ProtoBuf.Grpc.Configuration;

namespace Shop.Services;

[SubService]
public interface IHealth
{
    ValueTask PingAsync();
}

[Service]
public interface IRepository<T>
{
    Task<Page<T>> ListAsync(CancellationToken cancellation);
}

[Service("shop.v1.Admin")]
public interface IAdmin
{
    Task ResetAsync();
}

/// <summary>Takes orders.</summary>
[ServiceContract]
public interface IOrders : IRepository<Order>, IAdmin, IHealth, IDisposable
{
    /// <summary>Finds one by its <paramref name="reference"/>.</summary>
    [OperationContract(Name = "lookup")]
    Task<Order> FindAsync(string reference, CallContext context = default);

    Order Place(Order order);
    Task<Order> PlaceAsync(Order order);
    IAsyncEnumerable<Order> Watch(List<Address> addresses);
    Task<Stream> ExportAsync(Customer customer);
}
