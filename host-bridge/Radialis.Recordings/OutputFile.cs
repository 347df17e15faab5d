using System.Text;
using Radialis.Core;

namespace Radialis.Recordings;

/// <summary>
/// A text file that only its owner can read, and that replaces the one before only when it is complete.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private const int BufferChars = 1 << 16;

    private readonly string _path;

    // Null when the file is written in place.
    private readonly string? _draft;

    public OutputFile(string path)
    {
        _path = Path.GetFullPath(path);
        if (Directory.Exists(_path))
        {
            throw new ExplainedException($"{path} is a folder. Name a file to write.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(_path)))
        {
            throw new ExplainedException($"The folder for {path} does not exist. Create it, or write somewhere else.");
        }

        // Devices and pipes, which have no length, and links must be written to, not replaced.
        var existing = new FileInfo(_path);
        bool writeInPlace = existing.Exists && (existing.Length == 0 || existing.LinkTarget is not null);
        _draft = writeInPlace ? null : $"{_path}.{Environment.ProcessId}.part";

        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        FileStream stream = UserData.OpenPrivate(_draft ?? _path, FileMode.Create);
        if (writeInPlace)
        {
            MakePrivate(stream, existing);
        }

        Writer = new StreamWriter(stream, utf8, BufferChars) { NewLine = "\n" };
    }

    public StreamWriter Writer { get; }

    public void Commit()
    {
        Writer.Dispose();
        if (_draft is not null)
        {
            File.Move(_draft, _path, overwrite: true);
        }
    }

    public void Dispose()
    {
        try
        {
            Writer.Dispose();
        }
        finally
        {
            if (_draft is not null)
            {
                File.Delete(_draft);
            }
        }
    }

    // A device or a pipe is shared with other programs, and keeps its mode.
    private static void MakePrivate(FileStream stream, FileInfo file)
    {
        string target = file.ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? file.FullName;
        bool isDevice =
            target.StartsWith("/dev/", StringComparison.Ordinal)
            && !target.StartsWith("/dev/shm/", StringComparison.Ordinal);
        if (OperatingSystem.IsWindows() || isDevice || !stream.CanSeek)
        {
            return;
        }

        try
        {
            File.SetUnixFileMode(stream.SafeFileHandle, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        }
        catch (UnauthorizedAccessException)
        {
            // It is another account's file, or its disk has no permissions. Either way it is what the user named.
        }
    }
}
