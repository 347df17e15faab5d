using MathNet.Numerics.Statistics;
using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>A known pressure, and the <see cref="Features"/> measured with it in whole units. A feature of 0 is unknown.</summary>
internal sealed record CalibrationPoint(CuffReading Reading, double[] Values)
{
    /// <summary>The reading's 30 s, and the beats before them that the first medians take in.</summary>
    public const double SpanS = CuffReading.WindowS + 10;

    private const int FewestBeats = 5;

    /// <summary>Joins a reading to the beats of its 30 s.</summary>
    /// <returns>Null, with the reason, when those beats cannot be trusted.</returns>
    public static CalibrationPoint? From(CuffReading reading, IEnumerable<Beat> beats, out string refusal)
    {
        Beat[] near = [.. beats.Where(beat => beat.TimeS >= reading.TimeS - SpanS && beat.TimeS <= reading.TimeS)];
        Beat[] window = [.. near.Where(beat => beat.TimeS >= reading.TimeS - CuffReading.WindowS)];
        Beat[] good = [.. window.Where(beat => beat.TrustedPatMs is not null)];
        double disturbed = window.Count(beat => (beat.Flags & (BeatFlags.EcgNoise | BeatFlags.PpgNoise)) != 0);
        refusal = window.Length == 0 ? "the device logged no beats in the 30 s before it"
            : disturbed > window.Length / 3.0 ? "the signal was disturbed in the 30 s before it, as it is by movement"
            : good.Length < FewestBeats ? "too few beats had an arrival time in the 30 s before it, so a sensor was off or the cuff was on the same arm"
            : "";
        return refusal.Length > 0 ? null : new CalibrationPoint(reading, Typical([.. near.Where(beat => beat.PatMs is not null)], good));
    }

    public static double[] ValuesOf(Beat beat)
    {
        BeatRecord record = beat.ToRecord(0);
        return [.. Enumerable.Range(0, Features.Count).Select(feature => Features.ValueQ4(record, feature) / 16.0)];
    }

    /// <summary>The change of each feature, limited as the device limits it.</summary>
    public static double[] Changes(double[] values, double[] reference) =>
    [
        .. values.Select((value, i) => value == 0 || reference[i] == 0 ? 0 : Math.Clamp(value - reference[i], -Features.MostChange(i), Features.MostChange(i))),
    ];

    /// <summary>The mean of the running medians at the good beats, as the device takes them, so that it gives back the reading for the same beats.</summary>
    private static double[] Typical(Beat[] timed, Beat[] good)
    {
        double[][] values = [.. timed.Select(ValuesOf)];
        double MedianAt(Beat beat, int feature) =>
            values.Take(Array.IndexOf(timed, beat) + 1).Select(one => one[feature]).Where(value => value != 0).TakeLast(Features.SmoothingBeats).Median();
        return [.. Enumerable.Range(0, Features.Count).Select(feature => good.Select(beat => MedianAt(beat, feature)).Where(double.IsFinite).DefaultIfEmpty().Average())];
    }
}
