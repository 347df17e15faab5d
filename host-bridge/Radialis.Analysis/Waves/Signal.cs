using MathNet.Numerics.Statistics;

namespace Radialis.Analysis.Waves;

/// <summary>An evenly sampled waveform in memory. Missing samples are NaN.</summary>
internal sealed record Signal(double[] Values, double RateHz, double StartS = 0)
{
    public int Length => Values.Length;

    public double TimeS(double index) => StartS + (index / RateHz);

    public int Samples(double seconds) => Math.Max((int)Math.Round(seconds * RateHz), 1);

    public int IndexAt(double timeS) => (int)Math.Clamp(Math.Round((timeS - StartS) * RateHz), 0, Length);

    /// <summary>By a straight line between samples; NaN outside.</summary>
    public double At(double timeS) =>
        (timeS - StartS) * RateHz is >= 0 and var place && place < Length - 1
            ? double.Lerp(Values[(int)place], Values[(int)place + 1], place % 1)
            : double.NaN;

    public Signal Slice(int from, int until) => new(Values[from..until], RateHz, TimeS(from));

    public Signal Between(double fromS, double untilS) =>
        Slice(IndexAt(fromS), Math.Max(IndexAt(untilS), IndexAt(fromS)));

    public Signal Map(Func<double, int, double> value) =>
        this with
        {
            Values = [.. Enumerable.Range(0, Length).Select(i => value(Values[i], i))],
        };

    public Signal Less(Signal other) => Map((value, i) => value - other.Values[i]);

    /// <summary>In units a second.</summary>
    public Signal Slope() =>
        Map((_, i) => (Values[Math.Min(i + 1, Length - 1)] - Values[Math.Max(i - 1, 0)]) * RateHz / 2);

    public double Mean() => Values.Where(double.IsFinite).Mean();

    public bool IsWhole(int from, int until) =>
        from >= 0 && until <= Length && !Values.AsSpan(from..until).Contains(double.NaN);

    /// <summary>The first of the largest in a range, which is cut to fit.</summary>
    public int Highest(int from, int until)
    {
        int best = Math.Clamp(from, 0, Length - 1);
        for (int i = best + 1; i < Math.Min(until, Length); i++)
        {
            best = Values[i] > Values[best] || double.IsNaN(Values[best]) ? i : best;
        }

        return best;
    }
}
