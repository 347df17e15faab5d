namespace Radialis.Recordings.Writing;

/// <summary>One channel, a frame at a time. The first frame begins at <paramref name="startS"/>.</summary>
internal sealed class FramedChannel(Channel channel, int samplesPerFrame, double frameS, double startS, bool resampled)
{
    // With this many different values, the search for a converter's step is given up.
    private const int MostDistinctValues = 1 << 16;

    // How far a value may lie from a whole number of steps, in steps.
    private const double StepTolerance = 0.01;

    private readonly Resampler? _resampler = resampled ? new Resampler(channel, channel.RateHz / 2) : null;
    private readonly double[] _frame = new double[samplesPerFrame];

    public string Name => Ascii(channel.Name);

    public string Unit => Ascii(channel.Unit);

    public int SamplesPerFrame => samplesPerFrame;

    public bool IsResampled => resampled;

    /// <summary>Missing samples are NaN. The array is reused.</summary>
    public double[] Read(long frame)
    {
        if (_resampler is null)
        {
            long samplesLate = (long)Math.Round((channel.StartS - startS) * channel.RateHz);
            channel.Read((frame * samplesPerFrame) - samplesLate, _frame);
            return _frame;
        }

        for (int i = 0; i < samplesPerFrame; i++)
        {
            double framesSinceStart = frame + ((double)i / samplesPerFrame);
            _frame[i] = _resampler.At(startS + (framesSinceStart * frameS));
        }

        return _frame;
    }

    public Levels Measure(long frames)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        var distinct = new HashSet<double>();
        for (long frame = 0; frame < frames; frame++)
        {
            foreach (double value in Read(frame).Where(double.IsFinite))
            {
                low = Math.Min(low, value);
                high = Math.Max(high, value);
                if (distinct.Count < MostDistinctValues)
                {
                    distinct.Add(value);
                }
            }
        }

        if (low < high)
        {
            return new Levels(low, high, ConverterStep([.. distinct.Order()], low, high));
        }

        // The channel is flat, or has no values at all.
        double level = distinct.FirstOrDefault();
        return new Levels(level, level, Step: 1);
    }

    private static double? ConverterStep(double[] sorted, double low, double high)
    {
        // Dividing the whole range gives the step more exactly than one difference does.
        double smallestDifference = sorted.Zip(sorted.Skip(1), (lower, upper) => upper - lower).Min();
        double step = (high - low) / Math.Round((high - low) / smallestDifference);

        bool IsOnAStep(double value) => Math.Abs(Math.IEEERemainder((value - low) / step, 1)) < StepTolerance;

        return sorted.Length < MostDistinctValues && sorted.All(IsOnAStep) ? step : null;
    }

    /// <summary>Headers take printable ASCII only.</summary>
    private static string Ascii(string text) =>
        string.Concat(Units.SpellSymbols(text).Select(character => character is >= ' ' and <= '~' ? character : '_'));
}
