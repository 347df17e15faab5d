namespace Radialis.Tests.Support;

/// <summary>Runs <c>radialis</c> so that files' permissions bind it, even when the tests run as root.</summary>
internal static class Unprivileged
{
    public static Command Run(params string[] args)
    {
        string[] launcher = Environment.IsPrivilegedProcess
            ? ["setpriv", "--bounding-set=-dac_override,-dac_read_search"]
            : [];
        using var process = new RadialisProcess(launcher, environment: null, args);
        return process.Wait();
    }
}

public sealed class PermissionsFactAttribute : FactAttribute
{
    public PermissionsFactAttribute() =>
        Skip =
            OperatingSystem.IsWindows() || (Environment.IsPrivilegedProcess && !Repo.HasTool("setpriv"))
                ? "Needs Unix permissions, and as root also setpriv."
                : null;
}

public sealed class SecondAccountFactAttribute : FactAttribute
{
    public SecondAccountFactAttribute() =>
        Skip =
            OperatingSystem.IsLinux()
            && Environment.IsPrivilegedProcess
            && Repo.HasTool("setpriv")
            && Repo.HasTool("curl")
                ? null
                : "Needs Linux, setpriv, curl, and root, to act as a second account.";
}
