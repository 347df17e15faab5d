namespace Radialis.Core;

/// <summary>The user's data folder.</summary>
internal static class UserData
{
    public static string PathOf(string file)
    {
        string programsData = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData,
            Environment.SpecialFolderOption.DoNotVerify
        );
        return Path.Combine(programsData, "radialis", file);
    }

    /// <summary>
    /// Opens a file for writing. If it is new, only its owner can read it: these are health data and passkeys.
    /// </summary>
    public static FileStream OpenPrivate(string fullPath, FileMode mode)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(fullPath) ?? ".");
        var options = new FileStreamOptions
        {
            Mode = mode,
            Access = FileAccess.Write,
            Share = FileShare.ReadWrite,
        };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        return File.Open(fullPath, options);
    }
}
