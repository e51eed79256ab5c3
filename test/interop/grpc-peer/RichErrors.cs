using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;

namespace Bank;

/// <summary>Makes and reads details with Google's own classes and Grpc.StatusProto.</summary>
static class RichErrors
{
    public static RpcException Refuse(string field) => new Google.Rpc.Status
    {
        Code = (int)Code.InvalidArgument,
        Message = "größer",
        Details =
        {
            Any.Pack(new BadRequest { FieldViolations = { new BadRequest.Types.FieldViolation { Field = field, Description = "is no word" } } }),
            Any.Pack(new RetryInfo { RetryDelay = Duration.FromTimeSpan(TimeSpan.FromMilliseconds(1500)) }),
            Any.Pack(new ErrorInfo { Reason = "RUDE", Metadata = { ["at"] = "0" } }),
        },
    }.ToRpcException();

    public static string Describe(RpcException error)
    {
        if (error.GetRpcStatus() is not { } status) return "";
        var types = TypeRegistry.FromFiles(ErrorDetailsReflection.Descriptor);
        var details = status.UnpackDetailMessages(types).Select(detail => JsonFormatter.Default.Format(detail));
        return $" ({status.Code} {status.Message}) {string.Join(" ", details)}";
    }
}
