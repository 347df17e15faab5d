using Microsoft.Win32.SafeHandles;
using Radialis.Core;

namespace Radialis.Recordings;

/// <summary>The one place that opens a user's file for reading.</summary>
internal static class BinaryFile
{
    /// <summary>The bytes that a gzip file begins with.</summary>
    public static ReadOnlySpan<byte> GzipMagic => [0x1F, 0x8B];

    public static SafeFileHandle Open(string path)
    {
        if (!File.Exists(path))
        {
            throw new ExplainedException(
                Directory.Exists(path)
                    ? $"{path} is a folder. Name a file inside it."
                    : $"{path} does not exist. Check the name and the folder."
            );
        }

        // A spreadsheet or a recorder may still have it open for writing.
        return File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
    }

    public static FileStream Stream(string path, int bufferBytes = 0)
    {
        var file = new FileStream(Open(path), FileAccess.Read, bufferBytes);
        if (!file.CanSeek)
        {
            file.Dispose();
            throw new ExplainedException(
                $"{path} is a pipe, and it has to be read more than once. Save it to a file first."
            );
        }

        return file;
    }

    public static long Length(string path)
    {
        using FileStream file = Stream(path);
        return file.Length;
    }

    /// <summary>The first bytes, or all there are.</summary>
    public static byte[] Head(string path, int count)
    {
        using FileStream file = Stream(path);
        byte[] head = new byte[count];
        int bytesRead = file.ReadAtLeast(head, count, throwOnEndOfStream: false);
        return head[..bytesRead];
    }
}
