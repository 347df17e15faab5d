using Radialis.Core;
using Radialis.Recordings;
using Radialis.Store;

namespace Radialis.Cli;

/// <summary>The files that a user names on the command line: the store, inputs and outputs.</summary>
internal static class UserFiles
{
    /// <summary>With no path, opens the user's own store.</summary>
    public static Database OpenStore(Terminal terminal, string? path, bool create) =>
        Database.Open(
            path ?? Database.DefaultPath,
            create,
            terminal.Progress("Upgrading the store, once (safe to stop)")
        );

    /// <returns>Null when the output was not asked for.</returns>
    public static OutputFile? OptionalOutput(string? path) => path is null ? null : new OutputFile(path);

    public static bool AreSame(string? first, string? second)
    {
        if (first is null || second is null)
        {
            return false;
        }

        StringComparison comparison = OperatingSystem.IsLinux()
            ? StringComparison.Ordinal
            : StringComparison.OrdinalIgnoreCase;
        return string.Equals(FollowLinks(first), FollowLinks(second), comparison);
    }

    /// <summary>Stops an output from replacing something the command reads.</summary>
    public static void KeepApart(string? output, params string?[] inputs)
    {
        if (inputs.Any(input => AreSame(output, input)))
        {
            throw new ExplainedException(
                $"The output would replace {output}, which this command uses. Name another file."
            );
        }
    }

    private static string FollowLinks(string path)
    {
        string fullPath = Path.GetFullPath(path);
        FileSystemInfo? target = File.Exists(path) ? File.ResolveLinkTarget(fullPath, returnFinalTarget: true) : null;
        return target?.FullName ?? fullPath;
    }
}
