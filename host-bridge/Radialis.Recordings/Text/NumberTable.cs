using nietras.SeparatedValues;

namespace Radialis.Recordings.Text;

/// <summary>
/// A delimited table of numbers as people save them: any usual delimiter, a title above, a row of units, blank rows,
/// and a footer. Anything else that is not a number stops the reading, with its line.
/// </summary>
internal sealed class NumberTable
{
    private const int SniffChars = 1 << 16;
    private const int MostColumns = 1024;

    private static readonly char[] Delimiters = ['\t', ';', ',', '|'];

    private readonly string _path;
    private readonly char _delimiter;
    private readonly int _skippedLines;

    private NumberTable(string path, char delimiter, int skippedLines, string[] headings, bool hasHeader)
    {
        _path = path;
        _delimiter = delimiter;
        _skippedLines = skippedLines;
        Headings = headings;
        HasHeader = hasHeader;
    }

    public delegate void RowHandler(ReadOnlySpan<double> values, int line);

    /// <summary>With any unit from a row of units in brackets. A table without a header has "column 1" and so on.</summary>
    public string[] Headings { get; }

    public bool HasHeader { get; }

    /// <param name="path">The file.</param>
    /// <param name="isHeading">Recognises a heading the caller can use, which tells the header from a title.</param>
    public static NumberTable Open(string path, Func<string, bool> isHeading)
    {
        char[] text = new char[SniffChars];
        string[] lines;
        using (TextReader reader = TextFile.Open(path))
        {
            lines = new string(text, 0, reader.ReadBlock(text)).Replace("\r\n", "\n", StringComparison.Ordinal).Split('\n', '\r');
        }

        // The first line that looks like data ends the search, so headings are never sought among numbers.
        int firstData = Array.FindIndex(lines, line => Delimiters.Any(delimiter => IsData(Split(line, delimiter))));
        var header = lines.Take(firstData < 0 ? lines.Length : firstData)
            .SelectMany((line, index) => Delimiters.Select(delimiter => (Index: index, Delimiter: delimiter, Cells: Split(line, delimiter))))
            .Where(row => row.Cells.Length > 0)
            .OrderByDescending(row => row.Cells.Count(isHeading))
            .ThenByDescending(row => row.Cells.Count(cell => cell.Length > 0))
            .ThenByDescending(row => row.Index)
            .FirstOrDefault();
        if (header.Cells is null)
        {
            return firstData >= 0 ? WithoutHeader(path, lines, firstData) : throw new ExplainedException($"{path} is empty. Check that it is the right file.");
        }

        string[] headings = header.Cells;
        string[] units = header.Index + 1 < lines.Length ? Split(lines[header.Index + 1], header.Delimiter) : [];
        bool hasUnits = units.Length == headings.Length && units.Any(unit => unit.Length > 0 && !IsNumber(unit)) && !units.Any(IsNumber);
        if (hasUnits)
        {
            headings = [.. headings.Zip(units, (name, unit) => unit.Length == 0 ? name : $"{name} ({unit.Trim('(', ')', '[', ']')})")];
        }

        return new NumberTable(path, header.Delimiter, header.Index + (hasUnits ? 2 : 1), headings, hasHeader: true);
    }

    /// <summary>Streams the chosen columns of every row that has a value in any of them. Missing values are NaN.</summary>
    public void ReadRows(int[] columns, RowHandler handle)
    {
        using TextReader text = TextFile.Open(_path);
        for (int i = 0; i < _skippedLines; i++)
        {
            text.ReadLine();
        }

        try
        {
            using SepReader reader = Options(_delimiter).From(text);
            ReadRows(reader, columns, handle);
        }
        catch (NotSupportedException error)
        {
            throw new ExplainedException($"{_path} has a row of over 16 million characters, perhaps from a quote that is never closed. Mend the file and try again.", error);
        }
    }

    private static SepReaderOptions Options(char delimiter) =>
        new(new Sep(delimiter)) { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All };

    private static string[] Split(string line, char delimiter)
    {
        using SepReader reader = Options(delimiter).FromText(line);
        return line.Trim().Length > 0 && reader.MoveNext() && reader.Current.ColCount <= MostColumns
            ? [.. reader.Current[..].ToStringsArray().Select(cell => cell.Trim().Trim('\''))]
            : [];
    }

    private static bool IsNumber(string cell) => new NumberParser().TryParse(cell, out double value) && !double.IsNaN(value);

    private static bool IsData(string[] cells) => 2 * cells.Count(IsNumber) > cells.Count(cell => cell.Length > 0);

    private static NumberTable WithoutHeader(string path, string[] lines, int firstData)
    {
        char delimiter = Delimiters.FirstOrDefault(candidate => lines[firstData].Contains(candidate, StringComparison.Ordinal), ',');
        return new NumberTable(path, delimiter, firstData, [.. Split(lines[firstData], delimiter).Select((_, i) => $"column {i + 1}")], hasHeader: false);
    }

    private void ReadRows(SepReader reader, int[] columns, RowHandler handle)
    {
        var parser = new NumberParser();
        double[] values = new double[columns.Length];
        string? footer = null;
        bool anyRow = false;
        int nextLine = _skippedLines + 1;
        foreach (SepReader.Row row in reader)
        {
            // A quoted cell may span lines.
            int line = nextLine;
            nextLine += 1 + row.Span.Count('\n');
            int numbers = 0;
            string? problem = null;
            for (int i = 0; i < columns.Length; i++)
            {
                ReadOnlySpan<char> cell = columns[i] < row.ColCount ? row[columns[i]].Span : [];
                if (!parser.TryParse(cell, out values[i]))
                {
                    problem ??= $"{_path} line {line}: '{cell[..Math.Min(cell.Length, 40)]}' under '{Headings[columns[i]]}' is not a number. Correct it, or leave the cell empty.";
                }
                else if (!double.IsNaN(values[i]))
                {
                    numbers++;
                }
            }

            // Words where a row starts may be a footer. They are an error only if more data follow.
            if (problem is not null && (nextLine > line + 1 || IsNumber(row[0].ToString()) || (numbers > 0 && !anyRow)))
            {
                throw new ExplainedException(problem);
            }

            footer ??= problem;
            if (problem is null && numbers > 0)
            {
                Check(row, line, footer, parser);
                handle(values, line);
                anyRow = true;
            }
        }

        if (!anyRow)
        {
            throw new ExplainedException(footer ?? $"{_path} has headings and no rows of numbers. Check that it is the right file.");
        }
    }

    private void Check(SepReader.Row row, int line, string? footer, NumberParser parser)
    {
        if (footer is not null)
        {
            throw new ExplainedException(footer);
        }

        if (parser.IsAmbiguous)
        {
            throw new ExplainedException($"{_path} line {line}: numbers so far use both points and commas. Save the file without thousands separators.");
        }

        for (int i = Headings.Length; i < row.ColCount; i++)
        {
            if (!row[i].Span.IsWhiteSpace())
            {
                throw new ExplainedException($"{_path} line {line} has {row.ColCount} cells under {Headings.Length} headings. With decimal commas, separate the cells with semicolons.");
            }
        }
    }
}
