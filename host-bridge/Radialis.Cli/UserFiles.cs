using Radialis.Core;
using Radialis.Recordings;
using Radialis.Store;
using Radialis.Store.Files;

namespace Radialis.Cli;

/// <summary>The files that a user names on the command line: the store, inputs and outputs.</summary>
internal static class UserFiles
{
    /// <summary>With no path, opens the user's own store.</summary>
    public static Database OpenStore(Terminal terminal, string? path, bool create)
    {
        path ??= Database.DefaultPath;
        SetStaleLogAside(terminal, path);
        return Database.Open(path, create, terminal.Progress("Upgrading the store (safe to stop)"));
    }

    public static void SetStaleLogAside(Terminal terminal, string storePath)
    {
        if (StaleLog.SetAside(storePath) is { } asidePath)
        {
            terminal.Say(
                $"{storePath} is a backup, and the write-ahead log beside it was the replaced store's. "
                    + $"That is now {asidePath}, and is not needed. Next time, use 'radialis restore'."
            );
        }
    }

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
        return string.Equals(StoreFile.RealPath(first), StoreFile.RealPath(second), comparison);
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
}
