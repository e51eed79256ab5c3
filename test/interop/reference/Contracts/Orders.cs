// Twins of ../../twins/orders.ts.
using ProtoBuf;

public enum Status { Cancelled = -1, Draft = 0, Placed = 1, Shipped = 300 }

[ProtoContract]
public class Address
{
    [ProtoMember(1)] public string Street;
    [ProtoMember(2)] public int Number;
}

[ProtoContract]
public class Line
{
    [ProtoMember(1)] public Guid Product;
    [ProtoMember(2)] public short Quantity;
    [ProtoMember(3)] public decimal Price;
    [ProtoMember(4)] public float? Discount;
}

[ProtoContract]
public class Order
{
    [ProtoMember(2048)] public byte[] Signature;
    [ProtoMember(1)] public long Id;
    [ProtoMember(2)] public Status Status;
    [ProtoMember(3)] public DateTime Placed;
    [ProtoMember(4, DataFormat = DataFormat.WellKnown)] public DateTime? Shipped;
    [ProtoMember(5)] public TimeSpan Window;
    [ProtoMember(6)] public Address ShipTo;
    [ProtoMember(7, DataFormat = DataFormat.Group)] public Address BillTo;
    [ProtoMember(8)] public List<Line> Lines;
    [ProtoMember(9)] public HashSet<string> Tags;
    [ProtoMember(15, IsPacked = true, DataFormat = DataFormat.ZigZag)] public int[] Adjustments;
    [ProtoMember(16)] public Dictionary<string, double> Weights;
    [ProtoMember(17)] public Dictionary<int, Address> Stops;
    [ProtoMember(2047)] public bool Gift;
}

[ProtoContract]
public class Tree
{
    [ProtoMember(1)] public string Label;
    [ProtoMember(2)] public List<Tree> Children;
    [ProtoMember(3, DataFormat = DataFormat.Group)] public Tree Next;
}

#if !V2
[ProtoContract, CompatibilityLevel(CompatibilityLevel.Level300)]
public class Invoice
{
    [ProtoMember(1)] public Guid Id;
    [ProtoMember(2, DataFormat = DataFormat.FixedSize)] public Guid Customer;
    [ProtoMember(3)] public decimal Total;
    [ProtoMember(4)] public DateTime Issued;
    [ProtoMember(5), CompatibilityLevel(CompatibilityLevel.Level200)] public TimeSpan Terms;
    [ProtoMember(6)] public DateOnly Due;
    [ProtoMember(7)] public TimeOnly? Cutoff;
    [ProtoMember(8)] public List<Line> Lines;
    [ProtoMember(9), NullWrappedValue] public int? Rating;
    [ProtoMember(10), NullWrappedValue, NullWrappedCollection] public List<decimal?> Payments;
    [ProtoMember(11), NullWrappedValue(AsGroup = true)] public Dictionary<Guid, Address> Sites;
}
#endif
