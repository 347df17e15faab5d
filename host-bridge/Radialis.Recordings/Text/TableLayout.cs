using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>How a table of numbers is laid out, as its first lines show.</summary>
/// <param name="Delimiter">What parts its cells.</param>
/// <param name="SkippedLines">Those above the data: a title, the headings, a row of units.</param>
/// <param name="Headings">With any unit from a row of units in brackets.</param>
internal sealed record TableLayout(char Delimiter, int SkippedLines, string[] Headings)
{
    // How many lines of data are looked at, to tell which columns hold numbers.
    private const int LinesSampled = 50;

    /// <param name="path">For messages.</param>
    /// <param name="lines">The first lines of the file.</param>
    /// <param name="isHeading">Recognises a heading the caller can use, which tells the header from a title.</param>
    public static TableLayout Find(string path, string[] lines, Func<string, bool> isHeading)
    {
        // The first line that looks like data ends the search, so headings are never sought among numbers.
        int firstData = Array.FindIndex(lines, IsDataWithAnyDelimiter);
        bool hasData = firstData >= 0;
        SplitLine? header = LikeliestHeader(hasData ? lines[..firstData] : lines, isHeading);
        if (header is null)
        {
            if (!hasData)
            {
                throw new ExplainedException($"{path} is empty. Check that it is the right file.");
            }

            return WithoutHeader(lines, firstData);
        }

        // A lone unknown cell above several columns is a title.
        bool isLoneUnknownCell = header.Cells.Length == 1 && !isHeading(header.Cells[0]);
        if (hasData && isLoneUnknownCell && !IsNumber(lines[firstData]))
        {
            return WithoutHeader(lines, firstData);
        }

        return WithHeader(lines, header);
    }

    /// <summary>Whether a cell is a number, a date or a time.</summary>
    public static bool IsValue(string cell) => IsNumber(cell) || DateText.Parse(cell) is not null;

    /// <summary>The columns whose first rows hold numbers and no words.</summary>
    public int[] FindNumberColumns(string[] lines)
    {
        // The last line may be cut short.
        IEnumerable<string> sampled = lines.SkipLast(1).Skip(SkippedLines).Take(LinesSampled);
        string[][] rows = [.. sampled.Select(line => Delimited.Split(line, Delimiter)).Where(IsData)];

        bool HoldsNumbers(int column)
        {
            string[] cells = [.. rows.Where(row => column < row.Length).Select(row => row[column])];
            return cells.Any(IsNumber) && cells.All(IsNumberOrMissing);
        }

        return [.. Enumerable.Range(0, Headings.Length).Where(HoldsNumbers)];
    }

    /// <summary>
    /// The line and delimiter that give the most known headings. Ties go to the most cells, and then to the later line.
    /// </summary>
    private static SplitLine? LikeliestHeader(string[] lines, Func<string, bool> isHeading)
    {
        var candidates = new List<SplitLine>();
        for (int index = 0; index < lines.Length; index++)
        {
            foreach (char delimiter in Delimited.Delimiters)
            {
                candidates.Add(new SplitLine(index, delimiter, Delimited.Split(lines[index], delimiter)));
            }
        }

        return candidates
            .Where(line => line.FilledCells > 0)
            .MaxBy(line => (line.Cells.Count(isHeading), line.FilledCells, line.Index));
    }

    private static TableLayout WithHeader(string[] lines, SplitLine header)
    {
        // The next line that is not blank may give the units.
        int nextIndex = Array.FindIndex(lines, header.Index + 1, line => line.Trim(' ', header.Delimiter).Length > 0);
        string[] nextCells = nextIndex >= 0 ? Delimited.Split(lines[nextIndex], header.Delimiter) : [];
        bool areUnits =
            nextCells.Length == header.Cells.Length
            && nextCells.Any(cell => cell.Any(char.IsLetter))
            && !nextCells.Any(IsValue);
        if (!areUnits)
        {
            return new TableLayout(header.Delimiter, SkippedLines: header.Index + 1, header.Cells);
        }

        return new TableLayout(
            header.Delimiter,
            SkippedLines: nextIndex + 1,
            [.. header.Cells.Zip(nextCells, WithUnit)]
        );
    }

    private static TableLayout WithoutHeader(string[] lines, int firstData)
    {
        string line = lines[firstData];
        char delimiter = Delimited.Delimiters.FirstOrDefault(line.Contains, ',');
        string[] headings = [.. Delimited.Split(line, delimiter).Select((_, index) => $"column {index + 1}")];
        return new TableLayout(delimiter, SkippedLines: firstData, headings);
    }

    private static string WithUnit(string heading, string unitCell)
    {
        string unit = unitCell.Trim('(', ')', '[', ']');
        bool isInHeading = unit.Equals(ChannelNames.SplitUnit(heading).Unit, StringComparison.OrdinalIgnoreCase);
        return IsBlank(unit) || isInHeading ? heading : $"{heading} ({unit})";
    }

    private static bool IsDataWithAnyDelimiter(string line) =>
        Delimited.Delimiters.Any(delimiter => IsData(Delimited.Split(line, delimiter)));

    /// <summary>A row of data has a number, and over half of its filled cells are values.</summary>
    private static bool IsData(string[] cells) =>
        cells.Any(IsNumber) && 2 * cells.Count(IsValue) > cells.Count(cell => !IsBlank(cell));

    private static bool IsBlank(string cell) => cell is "" or "-";

    private static bool IsNumber(string cell) =>
        new NumberParser().TryParse(cell, out double value) && !double.IsNaN(value);

    private static bool IsNumberOrMissing(string cell) => new NumberParser().TryParse(cell, out _);

    /// <summary>A line, by its index from 0, as one delimiter splits it.</summary>
    private sealed record SplitLine(int Index, char Delimiter, string[] Cells)
    {
        public int FilledCells => Cells.Count(cell => cell.Length > 0);
    }
}
