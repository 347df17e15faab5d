using Radialis.Analysis.Waves;

namespace Radialis.Reporting.Strips;

/// <summary>How a strip's voltage is put on a row of paper.</summary>
/// <param name="MmPerMillivolt">The gain.</param>
/// <param name="BaselineMm">From the top of the row down to 0 mV.</param>
internal sealed record StripScale(double MmPerMillivolt, int BaselineMm)
{
    public const int RowMm = 35;
    public const double UsualMmPerMillivolt = 10;
    public const double CalibrationMillivolts = 1;

    // A row's labels take its top, and a little is left for rounding the baseline.
    private const int LabelMm = 4;
    private const int RoomMm = RowMm - LabelMm - 1;

    // The seconds that reach furthest either way may be artefact, and are not worth shrinking the rest for.
    private const double ArtefactShare = 0.2;

    private static readonly double[] Gains = [UsualMmPerMillivolt, 5, 2.5];

    /// <summary>The whole trace fits if it can at half the usual gain. Otherwise most of it does.</summary>
    public static StripScale For(Signal millivolts)
    {
        double[][] seconds = [.. millivolts.Values.Where(double.IsFinite).Chunk(millivolts.Samples(1))];
        double[] highs = [.. seconds.Select(second => second.Max()).OrderDescending()];
        double[] lows = [.. seconds.Select(second => second.Min()).Order()];
        (double Low, double High) Extremes(int skipped) =>
            (
                Math.Min(lows.ElementAtOrDefault(skipped), 0),
                Math.Max(highs.ElementAtOrDefault(skipped), CalibrationMillivolts)
            );

        (double low, double high) = Extremes(skipped: 0);
        if ((high - low) * Gains[1] > RoomMm)
        {
            (low, high) = Extremes(skipped: (int)(ArtefactShare * seconds.Length));
        }

        double gain = Gains.FirstOrDefault(tried => (high - low) * tried <= RoomMm, Gains[^1]);
        double baselineMm = LabelMm + (RoomMm / 2.0) + (gain * (high + low) / 2);
        double highestBaselineMm = LabelMm + (gain * CalibrationMillivolts);
        return new StripScale(gain, (int)Math.Round(Math.Clamp(baselineMm, highestBaselineMm, RowMm - 1)));
    }

    /// <summary>From the top of the row. It may lie outside the row.</summary>
    public double DownMm(double millivolts) => BaselineMm - (MmPerMillivolt * millivolts);

    public bool Fits(double millivolts) => DownMm(millivolts) is >= 0 and <= RowMm;
}
