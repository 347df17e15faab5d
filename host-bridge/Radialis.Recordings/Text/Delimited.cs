using nietras.SeparatedValues;
using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>Splits text into rows and cells.</summary>
internal static class Delimited
{
    private const int MostFirstLines = 500;
    private const int MostFirstChars = 1 << 18;

    // Enough for a time column beside each channel, as LabVIEW may have, and to see that there are too many.
    private const int MostCells = (2 * Limits.MostChannels) + 2;

    /// <summary>In the order in which they are tried.</summary>
    public static readonly char[] Delimiters = ['\t', ';', ',', '|'];

    /// <summary>Takes a row with the line it starts on, from 1, and the number of lines it spans.</summary>
    public delegate void RowHandler(SepReader.Row row, int line, int lineCount);

    /// <summary>The lines at the top of a file, where its headings are. The last may be cut short.</summary>
    public static string[] FirstLines(string path)
    {
        string head = TextFile.Head(path, MostFirstChars).Replace("\r\n", "\n", StringComparison.Ordinal);

        // One more part takes all that is left.
        string[] lines = head.Split(['\n', '\r'], MostFirstLines + 1);
        return lines.Length > MostFirstLines ? lines[..MostFirstLines] : lines;
    }

    public static string[] Split(string line, char delimiter)
    {
        using SepReader reader = Options(delimiter).FromText(line);
        return line.Trim().Length > 0 && reader.MoveNext() ? Cells(reader.Current) : [];
    }

    /// <summary>Without the spaces and single quotes around each.</summary>
    public static string[] Cells(SepReader.Row row)
    {
        string[] cells = row[..Math.Min(row.ColCount, MostCells)].ToStringsArray();
        return Array.ConvertAll(cells, cell => cell.Trim().Trim('\''));
    }

    public static void Read(string path, char delimiter, int skippedLines, RowHandler handle)
    {
        using TextReader text = TextFile.Open(path);
        for (int i = 0; i < skippedLines; i++)
        {
            text.ReadLine();
        }

        try
        {
            using SepReader reader = Options(delimiter).From(new LineGuard(text, path));
            int line = skippedLines + 1;
            while (reader.MoveNext())
            {
                // A quoted cell may span lines.
                SepReader.Row row = reader.Current;
                int lineCount = row.LineNumberToExcl - row.LineNumberFrom;
                handle(row, line, lineCount);
                line += Math.Max(lineCount, 1);
            }
        }
        catch (NotSupportedException error)
        {
            throw new ExplainedException(
                $"{path} has a row of over 16 million characters, from a quote that is never closed. "
                    + "Mend the file and try again.",
                error
            );
        }
    }

    private static SepReaderOptions Options(char delimiter) =>
        new(new Sep(delimiter))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
        };

    /// <summary>Stops at a line so long that its cells would fill memory.</summary>
    private sealed class LineGuard(TextReader text, string path) : TextReader
    {
        private const int LongestLineChars = 1 << 20;

        private int _charsSinceLineEnd;

        public override int Read(Span<char> buffer)
        {
            int count = text.Read(buffer);
            int lastLineEnd = buffer[..count].LastIndexOfAny('\n', '\r');
            _charsSinceLineEnd = lastLineEnd < 0 ? _charsSinceLineEnd + count : count - lastLineEnd;
            if (_charsSinceLineEnd > LongestLineChars)
            {
                throw new ExplainedException(
                    $"{path} has a line of over a million characters. Save it with one row for each sample."
                );
            }

            return count;
        }

        public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));
    }
}
