using System.Numerics;
using Radialis.Analysis.Waves;

namespace Radialis.Analysis.Pulse;

/// <summary>
/// The figures that describe one pulse. Heights are shares of its own, and areas are in those × ms. A figure that needs
/// an absent wave is null.
/// </summary>
internal sealed class PulseFeatures(Signal pulse, PulsePoints points)
{
    private double SampleMs => 1000 / pulse.RateHz;

    public double BeatMs => pulse.Length * SampleMs;

    public double WidthAt90Ms => pulse.Values.Count(value => value >= 0.9) * SampleMs;

    public double WidthAtTwoThirdsMs => pulse.Values.Count(value => value >= 2.0 / 3) * SampleMs;

    public double? ReflectedWidthMs => WidthMs(points.ReflectedStart, points.Reflected);

    public double? DicroticWidthMs => WidthMs(points.Notch, points.Dicrotic);

    public double? DicroticPeakHeight => points.Dicrotic?.Height;

    /// <summary>From the notch.</summary>
    public double? DicroticWaveHeight => points.Dicrotic?.Height - points.Notch?.Height;

    /// <summary>The peripheral augmentation index.</summary>
    public double? ReflectedToPercussion => points.Reflected?.Height / points.Percussion.Height;

    public double? DicroticToPercussion => points.Dicrotic?.Height / points.Percussion.Height;

    public double? DicroticToReflected => points.Dicrotic?.Height / points.Reflected?.Height;

    /// <summary>What the reflected wave adds to the percussion peak, as a share of the whole pulse.</summary>
    public double? AugmentationIndexPercent => 100 * (points.Reflected?.Height - points.Percussion.Height);

    public double? ReflectedTimeToPercussion => points.Reflected?.TimeMs / points.Percussion.TimeMs;

    public double? DicroticTimeToPercussion => points.Dicrotic?.TimeMs / points.Percussion.TimeMs;

    public double PercussionTimeToBeat => points.Percussion.TimeMs / BeatMs;

    public double? ReflectedTimeToBeat => points.Reflected?.TimeMs / BeatMs;

    public double? DicroticTimeToBeat => points.Dicrotic?.TimeMs / BeatMs;

    public double Area => pulse.Values.Sum() * SampleMs;

    public double AreaAbove90 => pulse.Values.Sum(value => Math.Max(value - 0.9, 0)) * SampleMs;

    public double? SystolicArea => points.Notch is { } notch ? pulse.Values.Take(Index(notch)).Sum() * SampleMs : null;

    public double? DiastolicArea => Area - SystolicArea;

    /// <summary>The sizes of the second to sixth, as shares of the first.</summary>
    public double[] Harmonics => [.. Enumerable.Range(2, 5).Select(order => Harmonic(order) / Harmonic(1))];

    private int Index(PulsePoint point) => (int)Math.Round(point.TimeMs / SampleMs);

    private double Harmonic(int order)
    {
        Complex Turned(double value, int i) =>
            Complex.FromPolarCoordinates(value, 2 * Math.PI * order * i / pulse.Length);
        return pulse.Values.Select(Turned).Aggregate(Complex.Add).Magnitude;
    }

    /// <summary>From a wave's start until, past its peak, it is as low again.</summary>
    private double? WidthMs(PulsePoint? start, PulsePoint? peak)
    {
        if (start is null || peak is null)
        {
            return null;
        }

        double riseMs = peak.TimeMs - start.TimeMs;
        int fallSamples = pulse.Values.Skip(Index(peak)).TakeWhile(value => value > start.Height).Count();
        return riseMs + (fallSamples * SampleMs);
    }
}
