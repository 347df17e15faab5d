namespace Radialis.Recordings;

/// <summary>One evenly sampled signal. It is read in parts, so a recording of any length fits in memory.</summary>
internal abstract class Channel(string name, string unit, double rateHz, long length, double startS = 0)
{
    public string Name { get; } = name;

    /// <summary>As the file spells it; may be empty.</summary>
    public string Unit { get; } = unit;

    public double RateHz { get; } = rateHz;

    public long Length { get; } = length;

    /// <summary>The first sample's time on the recording's own clock.</summary>
    public double StartS { get; } = startS;

    public double EndS => StartS + (Length / RateHz);

    /// <summary>Reads physical values. Those missing, or beyond either end, are NaN.</summary>
    public void Read(long first, Span<double> values)
    {
        values.Fill(double.NaN);
        long from = Math.Max(first, 0);
        long until = Math.Min(first + values.Length, Length);
        if (from < until)
        {
            ReadInside(from, values.Slice((int)(from - first), (int)(until - from)));
        }
    }

    /// <summary>For channels known to be short.</summary>
    public double[] ReadAll()
    {
        double[] values = new double[Length];
        Read(0, values);
        return values;
    }

    /// <summary>Fills in the samples it has. The span is all NaN to begin with.</summary>
    protected abstract void ReadInside(long first, Span<double> values);
}

/// <summary>A channel held in memory.</summary>
internal sealed class ArrayChannel(string name, string unit, double rateHz, double[] samples, double startS = 0)
    : Channel(name, unit, rateHz, samples.Length, startS)
{
    protected override void ReadInside(long first, Span<double> values) =>
        samples.AsSpan((int)first, values.Length).CopyTo(values);
}

/// <summary>Another channel times a factor.</summary>
internal sealed class ConvertedChannel(Channel inner, string unit, double factor)
    : Channel(inner.Name, unit, inner.RateHz, inner.Length, inner.StartS)
{
    protected override void ReadInside(long first, Span<double> values)
    {
        inner.Read(first, values);
        foreach (ref double value in values)
        {
            value *= factor;
        }
    }
}
