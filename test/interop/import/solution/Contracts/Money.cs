using ProtoBuf;

namespace Common;

[ProtoContract] public class Money { [ProtoMember(1)] public long Cents; }
