// Times protobuf-net on a Northwind file. To a line such as "decode 30", it answers with the seconds
// that one call took over those milliseconds.
using System.Diagnostics;
using System.Globalization;
using ProtoBuf;

var bytes = File.ReadAllBytes(args[0]);
Database Decode() => Serializer.Deserialize<Database>(bytes.AsMemory());

var database = Decode();
var stream = new MemoryStream();
byte[] Encode()
{
    stream.SetLength(0);
    Serializer.Serialize(stream, database);
    return stream.ToArray();
}

if (!Encode().SequenceEqual(bytes)) throw new InvalidDataException("The bytes written differ.");

// Long enough for the JIT to reach its last tier.
Run(Encode, 2000);
Run(Decode, 2000);
Console.WriteLine("ready");

while (Console.ReadLine()?.Split(' ') is [var operation, var milliseconds])
{
    var seconds = Run(operation == "encode" ? Encode : Decode, int.Parse(milliseconds));
    Console.WriteLine(seconds.ToString(CultureInfo.InvariantCulture));
}

static double Run(Func<object> task, int milliseconds)
{
    GC.KeepAlive(task());
    var calls = 0;
    var watch = Stopwatch.StartNew();
    for (; watch.ElapsedMilliseconds < milliseconds; calls++) GC.KeepAlive(task());
    return watch.Elapsed.TotalSeconds / calls;
}

[ProtoContract]
public class Database
{
    [ProtoMember(1)] public List<Order> Orders = [];
}

[ProtoContract]
public class Order
{
    [ProtoMember(1)] public int Id;
    [ProtoMember(2)] public string Customer;
    [ProtoMember(3)] public int? Employee;
    [ProtoMember(4)] public DateTime? Ordered;
    [ProtoMember(5)] public DateTime? Required;
    [ProtoMember(6)] public DateTime? Shipped;
    [ProtoMember(7)] public int? ShipVia;
    [ProtoMember(8)] public decimal? Freight;
    [ProtoMember(9)] public string ShipName;
    [ProtoMember(10)] public string ShipAddress;
    [ProtoMember(11)] public string ShipCity;
    [ProtoMember(12)] public string ShipRegion;
    [ProtoMember(13)] public string ShipPostalCode;
    [ProtoMember(14)] public string ShipCountry;
    [ProtoMember(15)] public List<OrderLine> Lines = [];
}

[ProtoContract]
public class OrderLine
{
    [ProtoMember(1)] public int Order;
    [ProtoMember(2)] public int Product;
    [ProtoMember(3)] public decimal UnitPrice;
    [ProtoMember(4, DataFormat = DataFormat.ZigZag)] public int Quantity;
    [ProtoMember(5)] public float Discount;
}
