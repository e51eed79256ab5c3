// Today's .NET has no System.ServiceModel or System.Web.Extensions, and little of System.Web.
using System;
using System.Runtime.Serialization;
using System.ServiceModel;
using System.Web.Script.Serialization;
using ProtoBuf;

[assembly: System.Web.UI.WebResource("logo.png", "image/png")]

namespace Wcf
{
    [DataContract] public class Parcel { [DataMember(Order = 1)] public int Weight { get; set; } = 1; }

    [ServiceContract] public interface IParcels { [OperationContract] Parcel Find(Parcel query); }

    [ServiceBehavior] public class Parcels : IParcels { public Parcel Find(Parcel query) => query; }

    public class Client : ClientBase<IParcels>, IDisposable { }

    [ProtoContract] public class Fault : FaultReason { public Fault() : base("") { } }

    [ProtoContract, MessageContract] public class Envelope { [ProtoMember(1)] public int Id; }

    [ProtoContract] public class Label { [ProtoMember(1)] public int Id; [ScriptIgnore] public string Secret; }

    [ProtoContract] public class Route { [ProtoMember(1)] public int Id; [ProtoMember(2)] public EndpointAddress Address; }

    [ProtoContract]
    public class Depot
    {
        [ProtoMember(1)] public string Host = new EndpointAddress("http://localhost").Uri.Host;
        [ProtoMember(2)] public int Id;
    }

    [ProtoContract]
    public class Van : IParcels
    {
        [ProtoMember(1)] public Parcel Load;

        public Parcel Find(Parcel query) => Load;
    }
}
