// A model that several methods set up.
using ProtoBuf.Meta;

namespace Configured;

public class Venue
{
    public string Code { get; set; }
    public DateTimeOffset Opens { get; set; }
}

public static class Steps
{
    public static RuntimeTypeModel Create() => RuntimeTypeModel.Create();
    public static void AddCode(RuntimeTypeModel model) => model.Add(typeof(Venue), false).Add("Code");
    public static void AddOpens(RuntimeTypeModel model) => model[typeof(Venue)].Add("Opens");
}
