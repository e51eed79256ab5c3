using ProtoBuf;

namespace Billing;

[ProtoContract] public class Invoice { [ProtoMember(1)] public Common.Money Total; }
