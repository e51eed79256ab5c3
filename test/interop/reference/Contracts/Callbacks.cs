// Twins of ../../twins/callbacks.ts.
using ProtoBuf;

[ProtoContract, ProtoInclude(10, typeof(TracedChild))]
public class Traced
{
    [ProtoMember(1)] public List<string> Trace = [];

    [ProtoBeforeSerialization] public void BeforeWrite() => Trace.Add("before write");

    [ProtoAfterSerialization] public void AfterWrite() => Trace.Add("after write");

    [ProtoBeforeDeserialization] public void BeforeRead() => Trace.Add("before read");

    [ProtoAfterDeserialization] public void AfterRead() => Trace.Add("after read");
}

[ProtoContract]
public class TracedChild : Traced
{
    [ProtoAfterDeserialization] public void AfterChildRead() => Trace.Add("after child read");
}
