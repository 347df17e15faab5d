using MathNet.Numerics.Statistics;

namespace Radialis.Analysis.Waves;

/// <summary>An evenly sampled waveform in memory. Missing samples are NaN.</summary>
internal sealed record Signal(double[] Values, double RateHz, double StartS = 0)
{
    public int Length => Values.Length;

    public double TimeS(double index) => StartS + (index / RateHz);

    /// <summary>How many samples take this long; at least one.</summary>
    public int Samples(double seconds) => Math.Max((int)Math.Round(seconds * RateHz), 1);

    /// <summary>The nearest, from 0 to <see cref="Length"/>.</summary>
    public int IndexAt(double timeS) => (int)Math.Clamp(Math.Round((timeS - StartS) * RateHz), 0, Length);

    /// <summary>By a straight line between samples; NaN outside.</summary>
    public double At(double timeS)
    {
        double place = (timeS - StartS) * RateHz;
        bool isInside = place >= 0 && place < Length - 1;
        return isInside ? double.Lerp(Values[(int)place], Values[(int)place + 1], place % 1) : double.NaN;
    }

    public Signal Slice(int from, int until) => new(Values[from..until], RateHz, TimeS(from));

    public Signal Between(double fromS, double untilS)
    {
        int from = IndexAt(fromS);
        return Slice(from, Math.Max(IndexAt(untilS), from));
    }

    /// <summary>Makes each sample from the one in its place and its index.</summary>
    public Signal Map(Func<double, int, double> sample)
    {
        double[] mapped = new double[Length];
        for (int i = 0; i < mapped.Length; i++)
        {
            mapped[i] = sample(Values[i], i);
        }

        return this with
        {
            Values = mapped,
        };
    }

    public Signal Less(Signal other) => Map((value, i) => value - other.Values[i]);

    /// <summary>In units a second.</summary>
    public Signal Slope() =>
        Map((_, i) => (Values[Math.Min(i + 1, Length - 1)] - Values[Math.Max(i - 1, 0)]) * RateHz / 2);

    public double Mean() => Values.Where(double.IsFinite).Mean();

    /// <summary>Whether a range lies inside the signal and has no missing sample.</summary>
    public bool IsWhole(int from, int until) =>
        from >= 0 && until <= Length && !Values.AsSpan(from..until).Contains(double.NaN);

    /// <summary>The index of the first of the largest in a range, which is cut to fit.</summary>
    public int Highest(int from, int until)
    {
        int highest = Math.Clamp(from, 0, Length - 1);
        for (int i = highest + 1; i < Math.Min(until, Length); i++)
        {
            if (Values[i] > Values[highest] || double.IsNaN(Values[highest]))
            {
                highest = i;
            }
        }

        return highest;
    }
}
