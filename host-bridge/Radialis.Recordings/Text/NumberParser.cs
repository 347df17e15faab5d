using System.Globalization;
using System.Runtime.CompilerServices;
using Radialis.Core;

namespace Radialis.Recordings.Text;

/// <summary>Reads the numbers of one file, with a decimal point or a decimal comma but not both.</summary>
internal sealed class NumberParser
{
    private const int LongestNumberChars = 64;
    private const int LongestShortDecimalChars = 15;
    private const double LargestNumber = 1e100;
    private const char MinusSign = '\u2212';
    private const string EnDash = "\u2013";
    private const string EmDash = "\u2014";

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
        EnDash,
        EmDash,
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
                $"{path} line {line}: numbers so far use both points and commas. "
                    + "Save the file without thousands separators."
            );
        }
    }

    /// <summary>A cell that is empty or says so gives NaN.</summary>
    public bool TryParse(ReadOnlySpan<char> cell, out double value) =>
        TryParseShortDecimal(cell, out value) || TryParseUnusual(cell.Trim(), out value);

    /// <summary>
    /// Reads a number such as -12.345, as nearly every cell is. Up to 15 digits and their power of ten are both exact,
    /// so one division rounds correctly. Measured on an AMD EPYC, a cell takes 7 ns, and 31 ns with double.TryParse.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryParseShortDecimal(ReadOnlySpan<char> cell, out double value)
    {
        value = double.NaN;
        bool isNegative = cell is ['-', ..];
        ReadOnlySpan<char> unsigned = isNegative ? cell[1..] : cell;
        if (unsigned.Length is 0 or > LongestShortDecimalChars || unsigned[^1] == '.')
        {
            return false;
        }

        long digits = 0;
        int pointIndex = -1;
        for (int i = 0; i < unsigned.Length; i++)
        {
            if (char.IsAsciiDigit(unsigned[i]))
            {
                digits = (10 * digits) + (unsigned[i] - '0');
            }
            else if (unsigned[i] == '.' && pointIndex < 0)
            {
                pointIndex = i;
            }
            else
            {
                return false;
            }
        }

        _sawPoint |= pointIndex >= 0;
        int decimals = pointIndex < 0 ? 0 : unsigned.Length - 1 - pointIndex;
        value = (isNegative ? -digits : digits) / PowersOfTen[decimals];
        return true;
    }

    /// <summary>Reads the rest: quotes, decimal commas, exponents, many digits, and words for "missing".</summary>
    private bool TryParseUnusual(ReadOnlySpan<char> cell, out double value)
    {
        cell = cell.Trim('\'');
        value = double.NaN;
        if (cell.Length > LongestNumberChars)
        {
            return false;
        }

        if (cell.IsEmpty || IsMissingWord(cell))
        {
            return true;
        }

        Span<char> plain = stackalloc char[cell.Length];
        cell.Replace(plain, ',', '.');
        plain.Replace(MinusSign, '-');
        bool isNumber = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        if (!isNumber || !(Math.Abs(number) < LargestNumber))
        {
            return false;
        }

        _sawComma |= cell.Contains(',');
        _sawPoint |= cell.Contains('.');
        value = number;
        return true;
    }

    private static bool IsMissingWord(ReadOnlySpan<char> cell)
    {
        foreach (string word in MissingWords)
        {
            if (cell.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
