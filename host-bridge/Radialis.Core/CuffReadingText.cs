using System.Globalization;

namespace Radialis.Core;

/// <summary>A cuff reading as a person types it.</summary>
internal static class CuffReadingText
{
    public static CuffReading Parse(string text) =>
        text.Replace(',', '.')
            .Split('/')
            .Select(part =>
                double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                    ? value
                    : double.NaN
            )
            .ToArray()
            is [not double.NaN and double sbp, not double.NaN and double dbp]
            ? Checked(sbp, dbp)
            : throw new UsageException($"A reading is SBP/DBP, such as 122/78, not '{text}'.");

    public static CuffReading Checked(double sbp, double dbp) =>
        new CuffReading(0, sbp, dbp) is var reading && reading.Impossibility is { } reason
            ? throw new ExplainedException(
                $"{sbp}/{dbp} cannot be right, as {reason}. Nothing was stored: check the cuff's display."
            )
            : reading;
}
