using Radialis.Core;

namespace Radialis.Benchmarks;

/// <summary>The public recordings beside the checkout.</summary>
internal static class Data
{
    public static string Root { get; } =
        System.IO.Path.GetFullPath(System.IO.Path.Combine(AppContext.BaseDirectory, "..", "..", "..", ".."));

    public static string Path(string name)
    {
        string path = System.IO.Path.GetFullPath(System.IO.Path.Combine(Root, "..", "shared", "data", name));
        if (!System.IO.Path.Exists(path))
        {
            throw new ExplainedException(
                $"This benchmark needs {path}. docs/accuracy.md says where to get the recordings."
            );
        }

        return path;
    }
}
