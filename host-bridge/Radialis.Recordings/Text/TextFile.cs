using System.IO.Compression;
using System.Text;
using System.Text.Unicode;

namespace Radialis.Recordings.Text;

/// <summary>The one place that turns a file's bytes into text.</summary>
internal static class TextFile
{
    private const int SniffBytes = 1 << 16;

    /// <summary>Opens UTF-8, UTF-16 or a Western code page, gzipped or not.</summary>
    public static StreamReader Open(string path)
    {
        if (!File.Exists(path))
        {
            throw new ExplainedException(Directory.Exists(path)
                ? $"{path} is a folder. Name a file inside it."
                : $"{path} does not exist. Check the name and the folder.");
        }

        byte[] head = new byte[SniffBytes];
        int count;
        using (Stream probe = OpenBytes(path))
        {
            count = probe.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        }

        Encoding encoding = Detect(head.AsSpan(0, count))
            ?? throw new ExplainedException($"{path} is not text. Give a CSV file (from a spreadsheet: Save As, CSV) or a WFDB header (.hea).");
        return new StreamReader(OpenBytes(path), encoding, detectEncodingFromByteOrderMarks: true, SniffBytes);
    }

    private static Stream OpenBytes(string path)
    {
        // A spreadsheet program keeps the file open for writing.
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
        if (!file.CanSeek)
        {
            file.Dispose();
            throw new ExplainedException($"{path} is a pipe, and it has to be read more than once. Save it to a file first.");
        }

        bool gzipped = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
        file.Position = 0;
        return gzipped ? new GZipStream(file, CompressionMode.Decompress) : file;
    }

    /// <returns>Null for binary data. A byte-order mark overrides the answer.</returns>
    private static Encoding? Detect(ReadOnlySpan<byte> head)
    {
        int[] zeros = new int[2];
        for (int i = 0; i < head.Length; i++)
        {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }

        if (head is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..] || (zeros[1] > head.Length / 4 && zeros[0] < zeros[1] / 8))
        {
            return Encoding.Unicode;
        }

        if (zeros[0] + zeros[1] > 0)
        {
            return zeros[0] > head.Length / 4 && zeros[1] < zeros[0] / 8 ? Encoding.BigEndianUnicode : null;
        }

        // Only headings and notes go beyond ASCII, so a wrong code page cannot change a number.
        int whole = head.Length < SniffBytes ? head.Length : head.LastIndexOfAnyInRange((byte)0, (byte)127) + 1;
        return Utf8.IsValid(head[..whole]) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252);
    }
}
