using System.IO.Compression;
using System.Text;
using System.Text.Unicode;
using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>The one place that turns a file's bytes into text.</summary>
internal static class TextFile
{
    private const int SniffBytes = 1 << 16;
    private const int ShiftJisCodePage = 932;
    private const int WesternCodePage = 1252;

    // The Japanese for "blood pressure", which a cuff's export has in its headings.
    private static ReadOnlySpan<byte> BloodPressureInShiftJis => [0x8C, 0x8C, 0x88, 0xB3];

    /// <summary>Opens UTF-8, UTF-16 or a Windows code page, gzipped or not.</summary>
    public static StreamReader Open(string path)
    {
        Encoding? encoding = DetectEncoding(Sniff(path));
        if (encoding is null)
        {
            throw new ExplainedException(
                $"{path} is not text. Give a CSV file (from a spreadsheet: Save As, CSV), "
                    + "an EDF or LabVIEW file, or a WFDB header (.hea)."
            );
        }

        return new StreamReader(OpenBytes(path), encoding, detectEncodingFromByteOrderMarks: true, SniffBytes);
    }

    /// <summary>The first characters, or all there are.</summary>
    public static string Head(string path, int count)
    {
        using StreamReader reader = Open(path);
        var head = new StringBuilder();
        Span<char> block = stackalloc char[4096];
        while (head.Length < count)
        {
            int charsWanted = Math.Min(block.Length, count - head.Length);
            int charsRead = reader.Read(block[..charsWanted]);
            if (charsRead == 0)
            {
                break;
            }

            head.Append(block[..charsRead]);
        }

        return head.ToString();
    }

    private static ReadOnlySpan<byte> Sniff(string path)
    {
        using Stream stream = OpenBytes(path);
        byte[] head = new byte[SniffBytes];
        int bytesRead = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return head.AsSpan(0, bytesRead);
    }

    private static Stream OpenBytes(string path)
    {
        FileStream file = BinaryFile.Stream(path);
        bool isGzipped = file.ReadByte() == BinaryFile.GzipMagic[0] && file.ReadByte() == BinaryFile.GzipMagic[1];
        file.Position = 0;
        return isGzipped ? new Unpacking(new GZipStream(file, CompressionMode.Decompress), file.Length, path) : file;
    }

    /// <returns>Null for binary data. A byte-order mark overrides the answer, when the file is read.</returns>
    private static Encoding? DetectEncoding(ReadOnlySpan<byte> head)
    {
        bool hasUtf16Or32Mark = head is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..];
        if (hasUtf16Or32Mark)
        {
            return Encoding.Unicode;
        }

        return head.Contains((byte)0) ? DetectUnmarkedUtf16(head) : DetectUtf8OrCodePage(head);
    }

    /// <summary>In UTF-16 that is mostly ASCII, most high bytes are 0 and few low bytes are.</summary>
    private static Encoding? DetectUnmarkedUtf16(ReadOnlySpan<byte> head)
    {
        int evenZeros = CountZerosInEveryOther(head, first: 0);
        int oddZeros = CountZerosInEveryOther(head, first: 1);
        int halfOfCharacters = head.Length / 4;
        if (oddZeros > halfOfCharacters && evenZeros < oddZeros / 8)
        {
            return Encoding.Unicode;
        }

        if (evenZeros > halfOfCharacters && oddZeros < evenZeros / 8)
        {
            return Encoding.BigEndianUnicode;
        }

        return null;
    }

    private static int CountZerosInEveryOther(ReadOnlySpan<byte> bytes, int first)
    {
        int zeros = 0;
        for (int i = first; i < bytes.Length; i += 2)
        {
            zeros += bytes[i] == 0 ? 1 : 0;
        }

        return zeros;
    }

    private static Encoding? DetectUtf8OrCodePage(ReadOnlySpan<byte> head)
    {
        // The head of a longer file may end inside a character, so it is judged only up to its last ASCII byte.
        bool isWholeFile = head.Length < SniffBytes;
        int judgedBytes = isWholeFile ? head.Length : head.LastIndexOfAnyInRange((byte)0, (byte)127) + 1;
        if (Utf8.IsValid(head[..judgedBytes]))
        {
            return Encoding.UTF8;
        }

        // Only headings and notes go beyond ASCII, so a wrong code page cannot change a number.
        bool isJapanese = head.IndexOf(BloodPressureInShiftJis) >= 0;
        return CodePagesEncodingProvider.Instance.GetEncoding(isJapanese ? ShiftJisCodePage : WesternCodePage);
    }
}
