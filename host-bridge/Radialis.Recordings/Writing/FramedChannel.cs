namespace Radialis.Recordings.Writing;

/// <summary>The range of a channel's values, and the converter's step if they all lie a whole number of those apart.</summary>
internal readonly record struct Levels(double Low, double High, double? Step)
{
    /// <summary>The converter's step if so many levels can hold the range, which loses nothing; or else the finest step that can.</summary>
    public double StepWithin(int levels) =>
        High == Low ? 1
        : Step is { } own && (High - Low) / own < levels ? own
        : (High - Low) / (levels - 1);
}

/// <summary>One channel, a frame at a time.</summary>
internal sealed class FramedChannel(Channel channel, int count, double frameS, double startS, bool resampled)
{
    private const int Block = 1 << 16;

    private readonly Resampler? _resampler = resampled ? new Resampler(channel, channel.RateHz / 2) : null;
    private readonly double[] _frame = new double[count];

    public string Name => FramedRecording.Ascii(channel.Name);

    public string Unit => FramedRecording.Ascii(channel.Unit);

    /// <summary>Samples in a frame.</summary>
    public int Count => count;

    public bool IsResampled => resampled;

    /// <summary>Missing samples are NaN. The array is reused.</summary>
    public double[] Read(long frame)
    {
        if (_resampler is null)
        {
            channel.Read((frame * count) - (long)Math.Round((channel.StartS - startS) * channel.RateHz), _frame);
        }

        for (int i = 0; _resampler is not null && i < count; i++)
        {
            _frame[i] = _resampler.At(startS + ((frame + ((double)i / count)) * frameS));
        }

        return _frame;
    }

    public Levels Measure(long frames)
    {
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        var distinct = new HashSet<double>();
        for (long frame = 0; frame < frames; frame++)
        {
            foreach (double value in Read(frame).Where(double.IsFinite))
            {
                (low, high) = (Math.Min(low, value), Math.Max(high, value));
                _ = distinct.Count < Block && distinct.Add(value);
            }
        }

        if (!(low < high))
        {
            return new Levels(distinct.FirstOrDefault(), distinct.FirstOrDefault(), 1);
        }

        double[] sorted = [.. distinct.Order()];
        double step = (high - low) / Math.Round((high - low) / sorted.Zip(sorted.Skip(1), (a, b) => b - a).Min());
        return new Levels(
            low,
            high,
            sorted.Length < Block && sorted.All(value => Math.Abs(Math.IEEERemainder((value - low) / step, 1)) < 0.01)
                ? step
                : null
        );
    }
}
