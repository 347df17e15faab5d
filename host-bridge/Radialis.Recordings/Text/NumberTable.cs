using nietras.SeparatedValues;
using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>
/// A delimited table of numbers as people save them: any usual delimiter, a title above, a row of units, blank rows,
/// and a footer. Anything else that is not a number stops the reading, with its line.
/// </summary>
internal sealed class NumberTable
{
    private readonly string _path;
    private readonly char _delimiter;
    private readonly int _skippedLines;

    private NumberTable(string path, string[] lines, char delimiter, int skippedLines, string[] headings)
    {
        (_path, _delimiter, _skippedLines) = (path, delimiter, skippedLines);
        Headings =
            headings.Length <= Limits.MostChannels
                ? headings
                : throw new ExplainedException(
                    $"{path} has over {Limits.MostChannels} columns. Save it with a column for each signal."
                );
        string[][] rows =
        [
            .. lines
                .SkipLast(1)
                .Skip(skippedLines)
                .Take(50)
                .Select(line => Delimited.Split(line, delimiter))
                .Where(IsData),
        ];
        NumberColumns =
        [
            .. Enumerable
                .Range(0, headings.Length)
                .Where(i =>
                    rows.Any(row => i < row.Length && IsNumber(row[i]))
                    && rows.All(row => i >= row.Length || new NumberParser().TryParse(row[i], out _))
                ),
        ];
    }

    public delegate void RowHandler(ReadOnlySpan<double> values, double timeS, int line);

    /// <summary>With any unit from a row of units in brackets. A table without a header has "column 1" and so on.</summary>
    public string[] Headings { get; }

    /// <summary>Those whose first rows hold numbers and no words.</summary>
    public int[] NumberColumns { get; }

    /// <param name="path">The file.</param>
    /// <param name="isHeading">Recognises a heading the caller can use, which tells the header from a title.</param>
    public static NumberTable Open(string path, Func<string, bool> isHeading)
    {
        string[] lines = Delimited.FirstLines(path);

        // The first line that looks like data ends the search, so headings are never sought among numbers.
        int firstData = Array.FindIndex(lines, line =>
            Delimited.Delimiters.Any(delimiter => IsData(Delimited.Split(line, delimiter)))
        );
        var header = lines
            .Take(firstData < 0 ? lines.Length : firstData)
            .SelectMany(
                (line, index) =>
                    Delimited.Delimiters.Select(delimiter =>
                        (Index: index, Delimiter: delimiter, Cells: Delimited.Split(line, delimiter))
                    )
            )
            .Where(row => row.Cells.Any(cell => cell.Length > 0))
            .OrderByDescending(row => row.Cells.Count(isHeading))
            .ThenByDescending(row => row.Cells.Count(cell => cell.Length > 0))
            .ThenByDescending(row => row.Index)
            .FirstOrDefault();

        // A lone cell above several columns is a title.
        if (
            header.Cells is null
            || (firstData >= 0 && header.Cells is [string title] && !isHeading(title) && !IsNumber(lines[firstData]))
        )
        {
            return firstData >= 0
                ? WithoutHeader(path, lines, firstData)
                : throw new ExplainedException($"{path} is empty. Check that it is the right file.");
        }

        string[] headings = header.Cells;
        int unitsAt = Array.FindIndex(lines, header.Index + 1, line => line.Trim(' ', header.Delimiter).Length > 0);
        string[] units = unitsAt >= 0 ? Delimited.Split(lines[unitsAt], header.Delimiter) : [];
        bool hasUnits =
            units.Length == headings.Length && units.Any(unit => unit.Any(char.IsLetter)) && !units.Any(IsValue);
        if (hasUnits)
        {
            headings =
            [
                .. headings.Zip(units.Select(unit => unit.Trim('(', ')', '[', ']')), (name, unit) =>
                    unit is "" or "-"
                    || unit.Equals(ChannelNames.SplitUnit(name).Unit, StringComparison.OrdinalIgnoreCase)
                        ? name
                        : $"{name} ({unit})"
                ),
            ];
        }

        return new NumberTable(path, lines, header.Delimiter, 1 + (hasUnits ? unitsAt : header.Index), headings);
    }

    /// <summary>Streams the chosen columns of every row that has a time, or a value in any of them. Missing values are NaN.</summary>
    public void ReadRows(int[] columns, TimeColumn? time, RowHandler handle)
    {
        var parser = new NumberParser();
        double[] values = new double[columns.Length];
        string? footer = null;
        bool anyRow = false;
        Delimited.Read(_path, _delimiter, _skippedLines, (row, line, lines) =>
        {
            string? problem = null;
            double timeS = double.NaN;
            if (time is not null && !time.TryParse(Cell(row, time.Index), Cell(row, time.DateIndex), parser, out timeS))
            {
                problem = Problem(row, line, time.Index, "a time");
            }

            bool anyValue = !double.IsNaN(timeS);
            for (int i = 0; i < columns.Length; i++)
            {
                problem = parser.TryParse(Cell(row, columns[i]), out values[i])
                    ? problem
                    : problem ?? Problem(row, line, columns[i], "a number");
                anyValue |= !double.IsNaN(values[i]);
            }

            // Words where a row starts may be a footer. They are an error only if more data follow.
            if (problem is not null && (lines > 1 || IsValue(row[0].ToString()) || (anyValue && !anyRow)))
            {
                throw new ExplainedException(problem);
            }

            footer ??= problem;
            if (problem is null && anyValue)
            {
                Check(row, line, footer, parser);
                handle(values, timeS, line);
                anyRow = true;
            }
        });
        if (!anyRow)
        {
            throw new ExplainedException(
                footer ?? $"{_path} has headings and no rows of numbers. Check that it is the right file."
            );
        }
    }

    private static ReadOnlySpan<char> Cell(in SepReader.Row row, int column) =>
        (uint)column < (uint)row.ColCount ? row[column].Span : [];

    private static bool IsNumber(string cell) =>
        new NumberParser().TryParse(cell, out double value) && !double.IsNaN(value);

    private static bool IsValue(string cell) => IsNumber(cell) || DateText.Parse(cell) is not null;

    private static bool IsData(string[] cells) =>
        cells.Any(IsNumber) && 2 * cells.Count(IsValue) > cells.Count(cell => cell is not ("" or "-"));

    private static NumberTable WithoutHeader(string path, string[] lines, int firstData)
    {
        char delimiter = Delimited.Delimiters.FirstOrDefault(
            candidate => lines[firstData].Contains(candidate, StringComparison.Ordinal),
            ','
        );
        return new NumberTable(
            path,
            lines,
            delimiter,
            firstData,
            [.. Delimited.Split(lines[firstData], delimiter).Select((_, i) => $"column {i + 1}")]
        );
    }

    private string Problem(in SepReader.Row row, int line, int column, string expected)
    {
        ReadOnlySpan<char> cell = Cell(row, column).Trim();
        return $"{_path} line {line}: '{cell[..Math.Min(cell.Length, 40)]}' under '{Headings[column]}' is not {expected}. Correct it, or leave the cell empty.";
    }

    private void Check(in SepReader.Row row, int line, string? footer, NumberParser parser)
    {
        if (footer is not null)
        {
            throw new ExplainedException(footer);
        }

        parser.RequireOneMark(_path, line);
        for (int i = Headings.Length; i < row.ColCount; i++)
        {
            if (!row[i].Span.IsWhiteSpace())
            {
                throw new ExplainedException(
                    $"{_path} line {line} has {row.ColCount} cells under {Headings.Length} headings. With decimal commas, separate the cells with semicolons."
                );
            }
        }
    }
}
