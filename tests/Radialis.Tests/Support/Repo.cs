namespace Radialis.Tests.Support;

/// <summary>Places in and beside the checkout.</summary>
internal static class Repo
{
    public static string Root { get; } = FindRoot();

    public static string DataFolder { get; } = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data"));

    public static string? WhyNoData =>
        Directory.Exists(DataFolder) ? null : "Needs the public recordings in ../shared/data; see docs/accuracy.md.";

    public static bool HasTool(string name) => ToolPath(name) is not null;

    public static string? ToolPath(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(System.IO.File.Exists);

    public static string Data(string path) => Path.Combine(DataFolder, path);

    public static string File(string path) => Path.Combine(Root, path);

    /// <summary>The files at any depth under some of the checkout's folders, without what a build left there.</summary>
    public static string[] FilesIn(string[] folders, params string[] endings) =>
        [
            .. folders
                .SelectMany(folder => Directory.GetFiles(File(folder), "*", SearchOption.AllDirectories))
                .Where(path => endings.Contains(Path.GetExtension(path)) && !IsBuilt(path)),
        ];

    /// <summary>Another project's output, in the configuration the tests were built in.</summary>
    public static string Built(string project, string file) =>
        Path.Combine(Root, "artifacts", "bin", project, new DirectoryInfo(AppContext.BaseDirectory).Name, file);

    // An .nfproj builds beside its sources, and not under artifacts.
    private static bool IsBuilt(string path) =>
        Path.GetRelativePath(Root, path).Split('/', '\\').Any(part => part is "bin" or "obj" or "packages");

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!System.IO.File.Exists(Path.Combine(folder.FullName, "Radialis.slnx")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}

public sealed class RecordingsFactAttribute : FactAttribute
{
    public RecordingsFactAttribute() => Skip = Repo.WhyNoData;
}

public sealed class RecordingsTheoryAttribute : TheoryAttribute
{
    public RecordingsTheoryAttribute() => Skip = Repo.WhyNoData;
}
