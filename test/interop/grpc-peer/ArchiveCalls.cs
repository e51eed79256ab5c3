using Grpc.Core;

namespace Bank;

/// <summary>Calls an archive as a .NET client would, and describes the answer in one line.</summary>
public static class ArchiveCalls
{
    public static async Task<string> Make(IArchive archive, string call)
    {
        try
        {
            return call.Split(' ') switch
            {
                ["shout", var text] => $"[{await archive.ShoutAsync(text)}]",
                ["sort", .. var amounts] => await Sort(archive, amounts),
                ["download", var size] => await Download(archive, int.Parse(size)),
                _ => throw new ArgumentException($"There is no call named {call}."),
            };
        }
        catch (RpcException error)
        {
            return $"{error.StatusCode}: {error.Status.Detail}{RichErrors.Describe(error)}";
        }
    }

    static async Task<string> Sort(IArchive archive, string[] amounts)
    {
        var payments = amounts.Select(amount => new Payment { Amount = decimal.Parse(amount) });
        var sorted = await archive.SortAsync(payments.ToList());
        return $"[{string.Join(" ", sorted.Select(payment => payment.Amount))}]";
    }

    static async Task<string> Download(IArchive archive, int size)
    {
        await using var stream = await archive.DownloadAsync(new Total { Count = size });
        var copy = new MemoryStream();
        await stream.CopyToAsync(copy);
        var wrong = copy.ToArray().Where((value, i) => value != i % 251).Count();
        return $"{copy.Length} bytes, {wrong} wrong";
    }
}
