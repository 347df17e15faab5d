using Radialis.Core;
using Radialis.Protocol;

namespace Radialis.Analysis.Pressure;

/// <summary>
/// A known pressure, and the <see cref="Features"/> measured with it in whole units. A feature of 0 is unknown.
/// </summary>
internal sealed record CalibrationPoint(CuffReading Reading, double[] FeatureValues)
{
    /// <summary>The reading's 30 s, and the beats before them that the first medians take in.</summary>
    public const double SpanS = CuffReading.WindowS + 10;

    /// <summary>The wrist above the heart, or 0 if that is unknown.</summary>
    public double HeightCm { get; init; }

    /// <summary>Whether the arrival time is the force pulse's.</summary>
    public bool ByForce { get; init; }

    /// <summary>The force pulse's mean <see cref="ForceShape.AmplitudeLog"/>, or 0.</summary>
    public double ForceLog { get; init; }

    /// <summary>The force pulse's mean <see cref="ForceShape.MeanShare"/>, or 0.</summary>
    public double ForceMeanShare { get; init; }

    /// <summary>Null with no arrival time, and for a reading that was stored without it.</summary>
    public PulseNoise? Noise { get; init; }

    /// <summary>Whether the wearer has said that the reading is right, however far it is from the others.</summary>
    public bool IsConfirmed { get; init; }

    /// <summary>
    /// The sum of the squares of the steps that the wearer's level has taken up to here, as shares of the pressure.
    /// </summary>
    public double StepVariance { get; init; }

    public double ArrivalMs => FeatureValues[Features.Arrival];

    public bool HasArrival => ArrivalMs != 0;

    /// <summary>A reading with nothing measured beside it.</summary>
    public static CalibrationPoint Bare(CuffReading reading) => new(reading, new double[Features.Count]);

    /// <summary>Joins a reading to the beats of its 30 s.</summary>
    /// <returns>Null, with the reason, when those beats cannot be trusted.</returns>
    public static CalibrationPoint? From(CuffReading reading, IEnumerable<Beat> beats, out string refusal)
    {
        var window = new ReadingWindow(reading, beats);
        refusal = window.Refusal() ?? "";
        return refusal.Length > 0 ? null : window.ToPoint();
    }

    /// <summary>Arrival times at the wrist and at the finger cannot be compared, nor can either with none.</summary>
    public bool IsComparableWith(CalibrationPoint other) => ByForce == other.ByForce && HasArrival == other.HasArrival;

    /// <summary>The same point, had the wrist been at another height.</summary>
    public CalibrationPoint AtHeight(double heightCm, HeightResponse response)
    {
        if (!HasArrival || heightCm == HeightCm)
        {
            return this;
        }

        double[] values = [.. FeatureValues];
        values[Features.Arrival] = ArrivalMs + response.DelayMs(heightCm) - response.DelayMs(HeightCm);
        return this with { HeightCm = heightCm, FeatureValues = values };
    }

    public static double[] ValuesOf(Beat beat)
    {
        BeatRecord record = beat.ToRecord(timeUs: 0);
        return [.. Enumerable.Range(0, Features.Count).Select(feature => Features.ValueQ4(record, feature) / 16.0)];
    }

    /// <summary>The change of each feature, limited as the device limits it. It is 0 if either is unknown.</summary>
    public static double[] Changes(double[] values, double[] reference)
    {
        double[] changes = new double[values.Length];
        for (int feature = 0; feature < changes.Length; feature++)
        {
            if (values[feature] != 0 && reference[feature] != 0)
            {
                int most = Features.MostChange(feature);
                changes[feature] = Math.Clamp(values[feature] - reference[feature], -most, most);
            }
        }

        return changes;
    }
}
