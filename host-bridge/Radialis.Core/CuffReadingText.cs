using System.Globalization;

namespace Radialis.Core;

/// <summary>A cuff reading as a person types it.</summary>
internal static class CuffReadingText
{
    public static CuffReading Parse(string text)
    {
        string[] parts = text.Replace(',', '.').Split('/');
        if (parts.Length != 2 || !TryParseNumber(parts[0], out double sbp) || !TryParseNumber(parts[1], out double dbp))
        {
            throw new UsageException($"A reading is SBP/DBP, such as 122/78, not '{text}'.");
        }

        return Checked(sbp, dbp);
    }

    /// <summary>Refuses pressures that no person could have.</summary>
    public static CuffReading Checked(double sbp, double dbp)
    {
        var reading = new CuffReading(0, sbp, dbp);
        if (reading.Impossibility is { } reason)
        {
            throw new ExplainedException(
                $"{sbp}/{dbp} cannot be right, as {reason}. Nothing was stored: check the cuff's display."
            );
        }

        return reading;
    }

    private static bool TryParseNumber(string text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && !double.IsNaN(number);
}
