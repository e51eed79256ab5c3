// Contracts as an application would have them. The module's level is 300.
using System.ComponentModel;
using ProtoBuf;

[module: CompatibilityLevel(CompatibilityLevel.Level300)]

namespace Shop
{
    /// <summary>What a <see cref="Customer"/> has asked for.</summary>
    /// <remarks>Never <c>null</c>.</remarks>
    [ProtoContract, ProtoReserved(20, 29), ProtoReserved("total")]
    public class Order
    {
        /// <summary>Made by the server.</summary>
        [ProtoMember(1)] public Guid Id { get; set; } = Guid.NewGuid();
        [ProtoMember(2)] public required string Reference { get; init; }
        [ProtoMember(3)] public string? Remark { get; set; }
        [ProtoMember(4)] public int? Rating { get; set; }
        [ProtoMember(5)] public DateTime Placed { get; set; } = DateTime.UtcNow;
        [ProtoMember(6)] public List<Line> Lines { get; } = [];
        [ProtoMember(7)] public Address? ShipTo { get; set; }
        [ProtoMember(8)] public Billing.Address? BillTo { get; set; }
        [ProtoMember(9)] public Priority Priority { get; set; }
        [ProtoMember(10), DefaultValue(3)] public int Retries { get; set; } = 3;
        [ProtoMember(11)] public bool Insured { get; set; } = true;
        [ProtoMember(12), Obsolete("Use Remark.")] public string? Note { get; set; }
        [ProtoMember(13, Name = "sku_url")] public Uri? SKULink { get; set; }
        [ProtoMember(14)] public string? Machine { get; set; } = Environment.MachineName;

        [ProtoContract]
        public class Line
        {
            [ProtoMember(1)] public decimal Price { get; set; }
            [ProtoMember(2, DataFormat = DataFormat.ZigZag)] public long Quantity { get; set; }
        }
    }

    public enum Priority
    {
        /// <summary>Within a week.</summary>
        Low = 1,
        High = 2,
    }

    [ProtoContract]
    public class Address
    {
        [ProtoMember(1)] public string Street { get; set; } = "";
    }

    [ProtoContract, ProtoInclude(10, typeof(Billing.Company))]
    public class Customer
    {
        [ProtoMember(1)] public Page<Order>? Orders { get; set; }
        [ProtoMember(2)] public Page<Billing.Address>? BillingAddresses { get; set; }
        [ProtoMember(3)] public Page<Address>? Addresses { get; set; }
    }

    [ProtoContract]
    public class Page<T>
    {
        [ProtoMember(1)] public List<T> Items { get; set; } = [];
        [ProtoMember(2)] public int Total { get; set; }
    }
}

namespace Shop.Billing
{
    [ProtoContract]
    public class Address
    {
        [ProtoMember(1)] public int Box { get; set; }
    }

    [ProtoContract]
    public class Company : Customer
    {
        [ProtoMember(1)] public Priority Priority { get; set; } = Priority.High;
    }
}
