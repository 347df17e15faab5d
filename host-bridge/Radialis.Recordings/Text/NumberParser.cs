using System.Globalization;

namespace Radialis.Recordings.Text;

/// <summary>Reads the numbers of one file, with a decimal point or a decimal comma but not both.</summary>
internal sealed class NumberParser
{
    private const int LongestNumber = 64;

    private static readonly string[] MissingWords = ["-", "--", "nan", "na", "n/a", "#n/a", "null", "none", "\u2013", "\u2014"];

    private bool _sawPoint;
    private bool _sawComma;

    /// <summary>Both marks have been seen, so one of them groups thousands and nothing says which.</summary>
    public bool IsAmbiguous => _sawPoint && _sawComma;

    /// <summary>A cell that is empty or says so gives NaN.</summary>
    public bool TryParse(ReadOnlySpan<char> cell, out double value)
    {
        cell = cell.Trim();
        if (TryParsePlain(cell, out value))
        {
            _sawPoint = _sawPoint || cell.Contains('.');
            return true;
        }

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
        if (!TryParsePlain(plain, out value))
        {
            return false;
        }

        _sawComma |= cell.Contains(',');
        _sawPoint |= cell.Contains('.');
        return true;
    }

    private static bool TryParsePlain(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && Math.Abs(value) < 1e100;
}
