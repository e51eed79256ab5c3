// The manual's recipe for DateTimeOffset. Its C# side is market/Times.cs.
import { ProtoContract, ProtoMember } from 'protocontract';

@ProtoContract()
export class OffsetTime {
  @ProtoMember(1, 'datetime') utc = new Date(0);
  @ProtoMember(2, 'int32') offsetMinutes = 0; // 60 in Paris in winter
}

@ProtoContract()
export class Meeting {
  @ProtoMember(1, OffsetTime) start?: OffsetTime;
  @ProtoMember(2, OffsetTime) end?: OffsetTime;
  @ProtoMember(3, [OffsetTime]) breaks: OffsetTime[] = [];
}
