using Radialis.Core;

namespace Radialis.Benchmarks;

/// <summary>The public recordings beside the checkout.</summary>
internal static class Data
{
    public static string Root { get; } =
        System.IO.Path.GetFullPath(System.IO.Path.Combine(AppContext.BaseDirectory, "..", "..", "..", ".."));

    public static string Path(string name) =>
        System.IO.Path.GetFullPath(System.IO.Path.Combine(Root, "..", "shared", "data", name)) is var path
        && System.IO.Path.Exists(path)
            ? path
            : throw new ExplainedException(
                $"This benchmark needs {path}. docs/accuracy.md says where to get the recordings."
            );
}
