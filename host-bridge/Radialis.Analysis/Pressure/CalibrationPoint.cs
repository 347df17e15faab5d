using MathNet.Numerics.Statistics;
using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>A known pressure, and the <see cref="Features"/> measured with it in whole units. A feature of 0 is unknown.</summary>
internal sealed record CalibrationPoint(CuffReading Reading, double[] Values)
{
    /// <summary>The reading's 30 s, and the beats before them that the first medians take in.</summary>
    public const double SpanS = CuffReading.WindowS + 10;

    private const int FewestBeats = 5;
    private const double MostDisturbed = 1 / 3.0;

    /// <summary>The wrist above the heart, or 0 if that is unknown.</summary>
    public double HeightCm { get; init; }

    /// <summary>Whether the arrival time is the force pulse's.</summary>
    public bool ByForce { get; init; }

    /// <summary>The force pulse's mean <see cref="ForceShape.AmplitudeLog"/> and <see cref="ForceShape.MeanShare"/>, or 0.</summary>
    public double ForceLog { get; init; }

    public double ForceMeanShare { get; init; }

    /// <summary>Joins a reading to the beats of its 30 s.</summary>
    /// <returns>Null, with the reason, when those beats cannot be trusted.</returns>
    public static CalibrationPoint? From(CuffReading reading, IEnumerable<Beat> beats, out string refusal)
    {
        Beat[] near = [.. beats.Where(beat => beat.TimeS >= reading.TimeS - SpanS && beat.TimeS <= reading.TimeS)];
        Beat[] window = [.. near.Where(beat => beat.TimeS >= reading.TimeS - CuffReading.WindowS)];
        bool byForce = window.Count(beat => beat is { TrustedPatMs: not null, IsForcePulse: false }) < FewestBeats;
        Beat[] good = [.. window.Where(beat => beat.TrustedPatMs is not null && beat.IsForcePulse == byForce)];
        ForceShape[] force =
        [
            .. window
                .Where(beat => (beat.Flags & (BeatFlags.Moving | BeatFlags.ForceNoise)) == 0)
                .Select(beat => beat.Force)
                .OfType<ForceShape>(),
        ];
        (good, force) = (good.Length < FewestBeats ? [] : good, force.Length < FewestBeats ? [] : force);
        double Share(BeatFlags flags) => window.Count(beat => (beat.Flags & flags) != 0) / (double)window.Length;
        refusal =
            window.Length == 0 ? "the device logged no beats in the 30 s before it"
            : Share(BeatFlags.Moving) > MostDisturbed ? "the arm was moving in the 30 s before it"
            : Share(BeatFlags.EcgNoise | (byForce && force.Length > 0 ? BeatFlags.ForceNoise : BeatFlags.PpgNoise))
            > MostDisturbed
                ? "the signal was disturbed in the 30 s before it, as it is by movement"
            : good.Length + force.Length == 0
                ? "too few beats had an arrival time in the 30 s before it, so a sensor was off or the cuff was on the same arm"
            : "";
        Beat[] timed =
        [
            .. near.Where(beat =>
                beat.PatMs is not null && beat.IsForcePulse == byForce && !beat.Flags.HasFlag(BeatFlags.Moving)
            ),
        ];
        return refusal.Length > 0
            ? null
            : new CalibrationPoint(reading, Typical(timed, good))
            {
                HeightCm = good.Average(beat => beat.HeightCm) ?? 0,
                ByForce = byForce && good.Length > 0,
                ForceLog = force.Select(pulse => (double)pulse.AmplitudeLog).DefaultIfEmpty().Average(),
                ForceMeanShare = force.Select(pulse => pulse.MeanShare).DefaultIfEmpty().Average(),
            };
    }

    /// <summary>The same point, had the wrist been at another height.</summary>
    public CalibrationPoint At(double heightCm, HeightResponse response) =>
        Values[Features.Arrival] == 0 || heightCm == HeightCm
            ? this
            : this with
            {
                HeightCm = heightCm,
                Values =
                [
                    Values[Features.Arrival] + response.DelayMs(heightCm) - response.DelayMs(HeightCm),
                    .. Values[1..],
                ],
            };

    public static double[] ValuesOf(Beat beat)
    {
        BeatRecord record = beat.ToRecord(0);
        return [.. Enumerable.Range(0, Features.Count).Select(feature => Features.ValueQ4(record, feature) / 16.0)];
    }

    /// <summary>The change of each feature, limited as the device limits it.</summary>
    public static double[] Changes(double[] values, double[] reference) =>
        [
            .. values.Select(
                (value, i) =>
                    value == 0 || reference[i] == 0
                        ? 0
                        : Math.Clamp(value - reference[i], -Features.MostChange(i), Features.MostChange(i))
            ),
        ];

    /// <summary>The mean of the running medians at the good beats, as the device takes them, so that it gives back the reading for the same beats.</summary>
    private static double[] Typical(Beat[] timed, Beat[] good)
    {
        double[][] values = [.. timed.Select(ValuesOf)];
        double MedianAt(Beat beat, int feature) =>
            values
                .Take(Array.IndexOf(timed, beat) + 1)
                .Select(one => one[feature])
                .Where(value => value != 0)
                .TakeLast(Features.SmoothingBeats)
                .Median();
        return
        [
            .. Enumerable
                .Range(0, Features.Count)
                .Select(feature =>
                    good.Select(beat => MedianAt(beat, feature)).Where(double.IsFinite).DefaultIfEmpty().Average()
                ),
        ];
    }
}
