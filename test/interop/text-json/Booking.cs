// A contract as an application would write it, for the web defaults with nothing changed.
using System.Text.Json.Serialization;
using ProtoBuf;

[Flags]
public enum Extras { None = 0, Meal = 1, Seat = 2 }

[ProtoContract, ProtoInclude(10, typeof(Card)), JsonDerivedType(typeof(Card), nameof(Card))]
public class Payment
{
    [ProtoMember(1)] public decimal Amount { get; set; }
}

[ProtoContract]
public class Card : Payment
{
    [ProtoMember(1)] public string Holder { get; set; }
}

[ProtoContract]
public class Booking
{
    [ProtoMember(1)] public long BookingID { get; set; }
    [ProtoMember(2)] public DateTime Made { get; set; }
    [ProtoMember(3)] public DateTime Leaves { get; set; }
    [ProtoMember(4)] public TimeSpan Takes { get; set; }
    [ProtoMember(5)] public Payment Payment { get; set; }
    [ProtoMember(6)] public Dictionary<Extras, int> Prices { get; set; }
    [ProtoMember(7)] public KeyValuePair<string, int> Seat { get; set; }
    [ProtoMember(8)] public Tuple<string, int> Gate { get; set; }
    [ProtoMember(9)] public string Note { get; set; }

    public static readonly Booking Sample = new()
    {
        BookingID = 9007199254740993,
        Made = new DateTime(638448066001234567, DateTimeKind.Utc),
        Leaves = new DateTime(2024, 3, 1, 8, 30, 0, DateTimeKind.Unspecified),
        Takes = -new TimeSpan(1, 2, 3, 4, 5),
        Payment = new Card { Amount = 120.50m, Holder = "Zoë <O'Neil> 😀" },
        Prices = new() { [Extras.Meal | Extras.Seat] = 25, [Extras.Meal] = 15 },
        Seat = new("12A", 0),
        Gate = new("B", 7),
    };
}
