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
    private readonly TableLayout _layout;

    private NumberTable(string path, TableLayout layout, int[] numberColumns)
    {
        _path = path;
        _layout = layout;
        NumberColumns = numberColumns;
    }

    public delegate void RowHandler(ReadOnlySpan<double> values, double timeS, int line);

    /// <summary>
    /// With any unit from a row of units in brackets. A table without a header has "column 1" and so on.
    /// </summary>
    public string[] Headings => _layout.Headings;

    /// <summary>Those whose first rows hold numbers and no words.</summary>
    public int[] NumberColumns { get; }

    /// <param name="path">The file.</param>
    /// <param name="isHeading">Recognises a heading the caller can use, which tells the header from a title.</param>
    public static NumberTable Open(string path, Func<string, bool> isHeading)
    {
        string[] lines = Delimited.FirstLines(path);
        TableLayout layout = TableLayout.Find(path, lines, isHeading);
        if (layout.Headings.Length > Limits.MostChannels)
        {
            throw new ExplainedException(
                $"{path} has over {Limits.MostChannels} columns. Save it with a column for each signal."
            );
        }

        return new NumberTable(path, layout, layout.FindNumberColumns(lines));
    }

    /// <summary>
    /// Streams the chosen columns of every row that has a time, or a value in any of them. Missing values are NaN.
    /// </summary>
    public void ReadRows(int[] columns, TimeColumn? time, RowHandler handle)
    {
        var rows = new RowParser(_path, Headings, columns, time, handle);
        Delimited.Read(_path, _layout.Delimiter, _layout.SkippedLines, rows.Take);
        rows.RequireData();
    }

    /// <summary>One pass over the rows. There may be millions, so a row of numbers allocates nothing.</summary>
    private sealed class RowParser(string path, string[] headings, int[] columns, TimeColumn? time, RowHandler handle)
    {
        private const int LongestQuotedChars = 40;

        private readonly NumberParser _numbers = new();
        private readonly double[] _values = new double[columns.Length];
        private bool _sawData;

        // What is wrong with the first row that may be a footer. It is an error only if data follow, or none came.
        private string? _footerProblem;

        public void Take(SepReader.Row row, int line, int lineCount)
        {
            string? problem = null;
            double timeS = double.NaN;
            if (
                time is not null
                && !time.TryParse(Cell(row, time.Index), Cell(row, time.DateIndex), _numbers, out timeS)
            )
            {
                problem = DescribeBadCell(row, line, time.Index, "a time");
            }

            bool hasValue = !double.IsNaN(timeS);
            for (int i = 0; i < columns.Length; i++)
            {
                if (!_numbers.TryParse(Cell(row, columns[i]), out _values[i]))
                {
                    problem ??= DescribeBadCell(row, line, columns[i], "a number");
                }

                hasValue |= !double.IsNaN(_values[i]);
            }

            if (problem is not null)
            {
                TakeBadRow(row, lineCount, hasValue, problem);
            }
            else if (hasValue)
            {
                CheckDataRow(row, line);
                handle(_values, timeS, line);
                _sawData = true;
            }
        }

        public void RequireData()
        {
            if (!_sawData)
            {
                throw new ExplainedException(
                    _footerProblem ?? $"{path} has headings and no rows of numbers. Check that it is the right file."
                );
            }
        }

        /// <summary>Empty for a column of −1, or one beyond the row's end.</summary>
        private static ReadOnlySpan<char> Cell(in SepReader.Row row, int column) =>
            (uint)column < (uint)row.ColCount ? row[column].Span : [];

        /// <summary>
        /// A row of one line that starts with words may be a footer, unless it is the first row with any value.
        /// </summary>
        private void TakeBadRow(in SepReader.Row row, int lineCount, bool hasValue, string problem)
        {
            bool startsWithValue = TableLayout.IsValue(row[0].ToString());
            bool isFirstWithValues = hasValue && !_sawData;
            if (lineCount > 1 || startsWithValue || isFirstWithValues)
            {
                throw new ExplainedException(problem);
            }

            _footerProblem ??= problem;
        }

        private void CheckDataRow(in SepReader.Row row, int line)
        {
            if (_footerProblem is not null)
            {
                throw new ExplainedException(_footerProblem);
            }

            _numbers.RequireOneMark(path, line);
            for (int column = headings.Length; column < row.ColCount; column++)
            {
                if (!row[column].Span.IsWhiteSpace())
                {
                    throw new ExplainedException(
                        $"{path} line {line} has {row.ColCount} cells under {headings.Length} headings. "
                            + "With decimal commas, separate the cells with semicolons."
                    );
                }
            }
        }

        private string DescribeBadCell(in SepReader.Row row, int line, int column, string expected)
        {
            ReadOnlySpan<char> cell = Cell(row, column).Trim();
            ReadOnlySpan<char> quoted = cell[..Math.Min(cell.Length, LongestQuotedChars)];
            return $"{path} line {line}: '{quoted}' under '{headings[column]}' is not {expected}. "
                + "Correct it, or leave the cell empty.";
        }
    }
}
