using Radialis.Protocol;

namespace Radialis.Analysis.Hindsight;

/// <summary>What the pulse was like at one beat or in one minute. Nothing in it depends on a calibration.</summary>
/// <param name="TimeS">The beat's, or the middle of the minute.</param>
/// <param name="FeatureValues">The <see cref="Features"/>, in whole units. One that is 0 is unknown.</param>
internal readonly record struct PulseSample(double TimeS, double[] FeatureValues)
{
    // Within this, the arm's height moves the arrival time by under 3 ms.
    private const double SameHeightCm = 6;

    /// <summary>Whether the arrival time is the force pulse's.</summary>
    public bool ByForce { get; init; }

    /// <summary>The wrist above the heart.</summary>
    public double? HeightCm { get; init; }

    /// <summary>
    /// Of that height within a minute, in cm². Its delay is not linear, so its mean alone would not do.
    /// </summary>
    public double HeightVariance { get; init; }

    /// <summary>How far single arrival times stray from their running median.</summary>
    public double JitterMs { get; init; }

    public double IrregularShare { get; init; }

    /// <summary>From 0 to 100.</summary>
    public int Quality { get; init; }

    /// <summary>As <see cref="BeatRecord.ForceAmplitudeLog"/>, or 0 with no force pulse that can be used.</summary>
    public double ForceLog { get; init; }

    /// <summary>As <see cref="BeatRecord.ForceMeanQ6"/>.</summary>
    public int ForceMeanQ6 { get; init; }

    /// <summary>As <see cref="BeatRecord.ForceLevelQ6"/>.</summary>
    public int ForceLevelQ6 { get; init; }

    public double ArrivalMs => FeatureValues[Features.Arrival];

    public bool HasArrival => ArrivalMs != 0;

    public bool IsLevelWith(in PulseSample other) => Math.Abs((HeightCm - other.HeightCm) ?? 0) <= SameHeightCm;

    /// <summary>Whether their features can be compared as they stand.</summary>
    public bool IsComparableWith(in PulseSample other) =>
        HasArrival && other.HasArrival && ByForce == other.ByForce && IsLevelWith(other);
}
