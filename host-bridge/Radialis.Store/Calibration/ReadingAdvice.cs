using Radialis.Core;

namespace Radialis.Store.Calibration;

/// <summary>What a wearer is told of a reading, in the same words wherever it was entered.</summary>
internal static class ReadingAdvice
{
    private const string Care =
        "Rest for five minutes and repeat it. Seek medical care if it stays at 180 or 120 or above, and at once "
        + "if you have symptoms such as chest pain, breathlessness, weakness, or trouble seeing or speaking.";

    /// <returns>Null unless the reading is very high.</returns>
    public static string? IfVeryHigh(CuffReading reading) =>
        reading.IsVeryHigh ? $"{reading.Sbp}/{reading.Dbp} is very high. {Care}" : null;

    /// <summary>Of a new reading that was refused.</summary>
    public static string WhyRefused(StoredCuffReading reading) =>
        $"{reading.Sbp}/{reading.Dbp} is stored, but cannot be used: {reading.Refusal}. "
        + "Sit still with the device on, and take another.";

    /// <summary>Of a reading that a sync has refused or held.</summary>
    public static string WhyUnused(StoredCuffReading reading) =>
        reading.Refusal is { } refusal
            ? $"The cuff reading {reading.Sbp:F0}/{reading.Dbp:F0} was not used: {refusal}. "
                + "Sit still with the device on, and take another."
            : $"The cuff reading {WhyHeldWithCommands(reading)}";

    /// <summary>Of a reading that was held, and no longer is.</summary>
    public static string NowCounts(StoredCuffReading reading) => $"{reading.Sbp}/{reading.Dbp} is no longer held.";

    /// <summary>Of a reading that is held.</summary>
    public static string WhyHeld(StoredCuffReading reading)
    {
        SbpDbp predicted = reading.HeldAgainst?.Predicted ?? default;
        return $"{reading.Sbp}/{reading.Dbp} is far from the {predicted.Sbp:F0}/{predicted.Dbp:F0} "
            + "that the other readings predict, so it is held and moves nothing until it is confirmed.";
    }

    /// <summary>The same, with the commands that settle it.</summary>
    public static string WhyHeldWithCommands(StoredCuffReading reading) =>
        $"{WhyHeld(reading)} Take another; or if it is right, run 'radialis calibrate --confirm {reading.Id}'; "
        + $"or if it is a slip, 'radialis calibrate --remove {reading.Id}'.";
}
