/// <summary>A reason to give up the whole import, in words for the user.</summary>
class Failure(string message) : Exception(message)
{
    public static string Explain(Exception error)
    {
        if (Causes(error).OfType<Failure>().FirstOrDefault() is { } failure) return failure.Message;
        if (MissingAssembly(error) != null)
            return $"{Reason(error)}. Import the project instead of its .dll, restore its packages, or put the dependency beside the .dll";
        return Causes(error).Any(cause => cause is TypeLoadException or TypeInitializationException or FileLoadException or BadImageFormatException)
            ? $"the assembly's code cannot be loaded: {Reason(error)}"
            : error.ToString();
    }

    /// <summary>Whether the error concerns the whole import, and not only the type at hand.</summary>
    public static bool IsFatal(Exception error) =>
        Causes(error).Any(cause => cause is Failure) || MissingAssembly(error) is SparePackages.Full or SparePackages.Core;

    public static string Reason(Exception error) =>
        MissingAssembly(error) is { } name ? $"the dependency {name} is missing" : error.GetBaseException().Message.Trim();

    /// <summary>Runs what may reach the user's code, or an assembly that is missing.</summary>
    public static bool Try<T>(Func<T> action, out T? result)
    {
        try
        {
            result = action();
            return true;
        }
        catch (Exception error) when (!IsFatal(error))
        {
            result = default;
            return false;
        }
    }

    static string? MissingAssembly(Exception error) => Causes(error).OfType<FileNotFoundException>()
        .Select(missing => missing.FileName).FirstOrDefault(name => name?.Contains("Culture=") ?? false)?.Split(',')[0];

    static IEnumerable<Exception> Causes(Exception? error)
    {
        for (; error != null; error = error.InnerException) yield return error;
    }
}
