using System.Text;
using Radialis.Core;

namespace Radialis.Recordings;

/// <summary>A text file that replaces the one before it only when it is complete.</summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string _path;
    private readonly string? _draft;

    public OutputFile(string path)
    {
        _path = Path.GetFullPath(path);
        if (Directory.Exists(_path) || !Directory.Exists(Path.GetDirectoryName(_path)))
        {
            throw new ExplainedException(
                Directory.Exists(_path)
                    ? $"{path} is a folder. Name a file to write."
                    : $"The folder for {path} does not exist. Create it, or write somewhere else."
            );
        }

        // Devices and pipes have no length, and must be written to, not replaced. Nor must a link.
        var existing = new FileInfo(_path);
        _draft =
            existing.Exists && (existing.Length == 0 || existing.LinkTarget is not null)
                ? null
                : $"{_path}.{Environment.ProcessId}.part";
        Writer = new StreamWriter(_draft ?? _path, append: false, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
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
}
