/// <summary>A reason to give up the whole import, in words for the user.</summary>
class Failure(string message) : Exception(message)
{
    public static string Explain(Exception error) =>
        Causes(error).FirstOrDefault(IsFatalCause) switch
        {
            Failure failure => failure.Message,
            FileNotFoundException missing =>
                $"the dependency {missing.FileName!.Split(',')[0]} is missing. Import the project instead of " +
                "its .dll, restore its packages, or put the dependency beside the .dll",
            { } other => $"an assembly cannot be loaded: {other.Message.Trim()}",
            null when Causes(error).Any(cause => cause is TypeLoadException or TypeInitializationException) =>
                $"the assembly's code cannot be loaded: {Reason(error)}",
            null => error.ToString(),
        };

    /// <summary>Whether the error concerns the whole import, and not only the type at hand.</summary>
    public static bool IsFatal(Exception error) => Causes(error).Any(IsFatalCause);

    public static string Reason(Exception error) => error.GetBaseException().Message.Trim();

    static bool IsFatalCause(Exception error) =>
        error is Failure or FileLoadException or BadImageFormatException ||
        error is FileNotFoundException { FileName: { } name } && name.Contains("Culture=");

    static IEnumerable<Exception> Causes(Exception? error)
    {
        for (; error != null; error = error.InnerException) yield return error;
    }
}
