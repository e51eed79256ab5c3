using System.Diagnostics;

/// <summary>
/// A library of contracts often has only protobuf-net.Core, which has no model. The application
/// that uses it has protobuf-net, and restoring that has left the package in NuGet's folders.
/// </summary>
static class SparePackages
{
    public const string Full = "protobuf-net", Core = "protobuf-net.Core";

    /// <summary>The files of the oldest protobuf-net that NuGet would accept beside this Core.</summary>
    public static (string Full, string Core)? Find(string coreFile, string[] packageFolders)
    {
        var least = VersionOf(FileVersionInfo.GetVersionInfo(coreFile).ProductVersion ?? "");
        var found = (
            from packages in packageFolders
            where Directory.Exists(Path.Combine(packages, Full))
            from name in Directory.GetDirectories(Path.Combine(packages, Full)).Select(Path.GetFileName)
            let version = VersionOf(name)
            where version >= least && version?.Major == least?.Major
            let full = FileOf(packages, Full, name)
            let core = FileOf(packages, Core, name)
            where full != null && core != null
            orderby version, name
            select (full, core)).ToList();
        return found.Count > 0 ? found[0] : null;
    }

    static Version? VersionOf(string text) => Version.TryParse(text.Split('+', '-')[0], out var version) ? version : null;

    static string? FileOf(string packages, string package, string version) =>
        Enumerable.Range(5, Environment.Version.Major - 4).Reverse().Select(major => $"net{major}.0").Append("netstandard2.1")
            .Select(framework => Path.GetFullPath(Path.Combine(packages, package.ToLowerInvariant(), version, "lib", framework, $"{package}.dll")))
            .FirstOrDefault(File.Exists);
}
