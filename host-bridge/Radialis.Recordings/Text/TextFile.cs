using System.IO.Compression;
using System.Text;
using System.Text.Unicode;
using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>The one place that turns a file's bytes into text.</summary>
internal static class TextFile
{
    private const int SniffBytes = 1 << 16;

    private static ReadOnlySpan<byte> BloodPressureInShiftJis => [0x8C, 0x8C, 0x88, 0xB3];

    /// <summary>Opens UTF-8, UTF-16 or a Windows code page, gzipped or not.</summary>
    public static StreamReader Open(string path)
    {
        byte[] head = new byte[SniffBytes];
        int count;
        using (Stream probe = OpenBytes(path))
        {
            count = probe.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        }

        Encoding encoding = Detect(head.AsSpan(0, count))
            ?? throw new ExplainedException(
                $"{path} is not text. Give a CSV file (from a spreadsheet: Save As, CSV), an EDF or LabVIEW file, or a WFDB header (.hea)."
            );
        return new StreamReader(OpenBytes(path), encoding, detectEncodingFromByteOrderMarks: true, SniffBytes);
    }

    /// <summary>The first characters, or all there are.</summary>
    public static string Head(string path, int count)
    {
        using StreamReader reader = Open(path);
        var head = new StringBuilder();
        Span<char> block = stackalloc char[4096];
        while (
            head.Length < count && reader.Read(block[..Math.Min(block.Length, count - head.Length)]) is > 0 and var read
        )
        {
            head.Append(block[..read]);
        }

        return head.ToString();
    }

    private static Stream OpenBytes(string path)
    {
        FileStream file = BinaryFile.Stream(path);
        bool gzipped = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
        file.Position = 0;
        return gzipped ? new Unpacking(new GZipStream(file, CompressionMode.Decompress), file.Length, path) : file;
    }

    /// <returns>Null for binary data. A byte-order mark overrides the answer.</returns>
    private static Encoding? Detect(ReadOnlySpan<byte> head)
    {
        int[] zeros = new int[2];
        for (int i = 0; i < head.Length; i++)
        {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }

        if (
            head is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..]
            || (zeros[1] > head.Length / 4 && zeros[0] < zeros[1] / 8)
        )
        {
            return Encoding.Unicode;
        }

        if (zeros[0] + zeros[1] > 0)
        {
            return zeros[0] > head.Length / 4 && zeros[1] < zeros[0] / 8 ? Encoding.BigEndianUnicode : null;
        }

        // Only headings and notes go beyond ASCII, so a wrong code page cannot change a number.
        int whole = head.Length < SniffBytes ? head.Length : head.LastIndexOfAnyInRange((byte)0, (byte)127) + 1;
        return Utf8.IsValid(head[..whole])
            ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(head.IndexOf(BloodPressureInShiftJis) >= 0 ? 932 : 1252);
    }
}
