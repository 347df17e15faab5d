using nietras.SeparatedValues;
using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>Splits text into rows and cells.</summary>
internal static class Delimited
{
    public static readonly char[] Delimiters = ['\t', ';', ',', '|'];

    /// <summary>Takes a row with the line it starts on, from 1, and the number of lines it spans.</summary>
    public delegate void RowHandler(SepReader.Row row, int line, int lines);

    /// <summary>The lines at the top of a file, where its headings are.</summary>
    public static string[] FirstLines(string path) =>
        TextFile.Head(path, 1 << 18).Replace("\r\n", "\n", StringComparison.Ordinal).Split(['\n', '\r'], 501)
            is var lines
        && lines.Length > 500
            ? lines[..500]
            : lines;

    public static string[] Split(string line, char delimiter)
    {
        using SepReader reader = Options(delimiter).FromText(line);
        return line.Trim().Length > 0 && reader.MoveNext() ? Cells(reader.Current) : [];
    }

    public static string[] Cells(SepReader.Row row) =>
        [
            .. row[..Math.Min(row.ColCount, 2 * Limits.MostChannels + 2)]
                .ToStringsArray()
                .Select(cell => cell.Trim().Trim('\'')),
        ];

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
            for (int line = skippedLines + 1; reader.MoveNext(); )
            {
                // A quoted cell may span lines.
                SepReader.Row row = reader.Current;
                int lines = row.LineNumberToExcl - row.LineNumberFrom;
                handle(row, line, lines);
                line += Math.Max(lines, 1);
            }
        }
        catch (NotSupportedException error)
        {
            throw new ExplainedException(
                $"{path} has a row of over 16 million characters, from a quote that is never closed. Mend the file and try again.",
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
        private const int LongestLine = 1 << 20;

        private int _sinceLineEnd;

        public override int Read(Span<char> buffer)
        {
            int count = text.Read(buffer);
            int end = buffer[..count].LastIndexOfAny('\n', '\r');
            _sinceLineEnd = end < 0 ? _sinceLineEnd + count : count - end;
            return _sinceLineEnd <= LongestLine
                ? count
                : throw new ExplainedException(
                    $"{path} has a line of over a million characters. Save it with one row for each sample."
                );
        }

        public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));
    }
}
