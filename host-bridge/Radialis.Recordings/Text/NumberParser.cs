using System.Globalization;
using System.Runtime.CompilerServices;
using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>Reads the numbers of one file, with a decimal point or a decimal comma but not both.</summary>
internal sealed class NumberParser
{
    private const int LongestNumber = 64;
    private const double Largest = 1e100;

    private static readonly string[] MissingWords =
    [
        "-",
        "--",
        "nan",
        "na",
        "n/a",
        "#n/a",
        "null",
        "none",
        "\u2013",
        "\u2014",
    ];

    private bool _sawPoint;
    private bool _sawComma;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

    /// <summary>Once both marks have been seen, one of them groups thousands and nothing says which.</summary>
    public void RequireOneMark(string path, int line)
    {
        if (_sawPoint && _sawComma)
        {
            throw new ExplainedException(
                $"{path} line {line}: numbers so far use both points and commas. Save the file without thousands separators."
            );
        }
    }

    /// <summary>A cell that is empty or says so gives NaN.</summary>
    public bool TryParse(ReadOnlySpan<char> cell, out double value) =>
        TryParseShortDecimal(cell, out value) || TryParseUnusual(cell.Trim(), out value);

    /// <summary>Nearly every cell is one of these. Up to 15 digits and their power of ten are both exact, so one division rounds correctly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryParseShortDecimal(ReadOnlySpan<char> cell, out double value)
    {
        bool negative = cell is ['-', ..];
        cell = negative ? cell[1..] : cell;
        (long digits, int point) = (0, -1);
        value = double.NaN;
        if (cell.Length is 0 or > 15 || cell[^1] == '.')
        {
            return false;
        }

        for (int i = 0; i < cell.Length; i++)
        {
            if (char.IsAsciiDigit(cell[i]))
            {
                digits = (10 * digits) + (cell[i] - '0');
            }
            else if (cell[i] == '.' && point < 0)
            {
                point = i;
            }
            else
            {
                return false;
            }
        }

        _sawPoint |= point >= 0;
        value = (negative ? -digits : digits) / PowersOfTen[point < 0 ? 0 : cell.Length - 1 - point];
        return true;
    }

    private bool TryParseUnusual(ReadOnlySpan<char> cell, out double value)
    {
        cell = cell.Trim('\'');
        value = double.NaN;
        if (cell.Length > LongestNumber)
        {
            return false;
        }

        foreach (string word in MissingWords)
        {
            if (cell.IsEmpty || cell.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        Span<char> plain = stackalloc char[cell.Length];
        cell.Replace(plain, ',', '.');
        plain.Replace('\u2212', '-');
        if (
            !double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            || !(Math.Abs(value) < Largest)
        )
        {
            value = double.NaN;
            return false;
        }

        _sawComma |= cell.Contains(',');
        _sawPoint |= cell.Contains('.');
        return true;
    }
}
