// The manual's recipe for DateTimeOffset.
using ProtoBuf;
using ProtoBuf.Meta;

namespace Times;

[ProtoContract]
public struct OffsetTime
{
    [ProtoMember(1)] public DateTime Utc;
    [ProtoMember(2)] public int OffsetMinutes;

    public static implicit operator OffsetTime(DateTimeOffset time) =>
        new() { Utc = time.UtcDateTime, OffsetMinutes = (int)time.Offset.TotalMinutes };

    public static implicit operator DateTimeOffset(OffsetTime time) =>
        new DateTimeOffset(time.Utc.Ticks, TimeSpan.Zero).ToOffset(TimeSpan.FromMinutes(time.OffsetMinutes));
}

public static class Setup
{
    // Call it with RuntimeTypeModel.Default, before the first use.
    public static void Configure(RuntimeTypeModel model) =>
        model.Add(typeof(DateTimeOffset), false).SetSurrogate(typeof(OffsetTime));
}

[ProtoContract]
public class Meeting
{
    [ProtoMember(1)] public DateTimeOffset Start { get; set; }
    [ProtoMember(2)] public DateTimeOffset? End { get; set; }
    [ProtoMember(3)] public List<DateTimeOffset> Breaks { get; set; }
}
