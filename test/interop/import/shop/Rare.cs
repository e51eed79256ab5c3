using ProtoBuf;
using ProtoBuf.Grpc.Configuration;

namespace Rare;

/// <summary>A typed number.</summary>
public enum TicketId;

[ProtoContract] public class Ticket { [ProtoMember(1)] public TicketId Id; }

public abstract class Reachable : IGrpcService
{
    public Task PingAsync() => Task.CompletedTask;
}

public class Desk : Reachable
{
    public int Renewed { get; set; }
    public Ticket Renew(Ticket ticket) => ticket;
    public override string ToString() => "desk";
}

[ProtoContract, CompatibilityLevel(CompatibilityLevel.Level240)]
public class Booking { [ProtoMember(1)] public Tuple<DateTime, bool, bool>? Slot; }

[Service] public interface ISlots { Task<Tuple<DateTime, bool, bool>> NextAsync(); }
