using Radialis.Recordings;

namespace Radialis.Validation.Replay;

/// <summary>
/// A channel of movement or air pressure at any instant: filtered if it is faster than the chip, and otherwise by
/// straight lines.
/// </summary>
internal sealed class SlowChannel(Channel channel, double chipHz)
{
    private const double LongestBridgedS = 2;

    // As multiples of the chip's rate.
    private const double FastestUnfiltered = 1.5;
    private const double Cutoff = 0.4;

    private readonly Resampler? _resampler =
        channel.RateHz > FastestUnfiltered * chipHz ? new Resampler(channel, Cutoff * chipHz) : null;
    private readonly double[] _block = new double[4096];
    private long _blockFirst = long.MinValue / 2;
    private double _lastValue = double.NaN;
    private double _lastValueS = double.NegativeInfinity;

    public static SlowChannel? Of(Channel? channel, double chipHz) =>
        channel is null ? null : new SlowChannel(channel, chipHz);

    /// <returns>The first value before the start, the last one in a short gap, and NaN in a long one.</returns>
    public double At(double timeS)
    {
        double readAtS = Math.Max(timeS, channel.StartS);
        double value = _resampler?.At(readAtS) ?? Interpolate((readAtS - channel.StartS) * channel.RateHz);
        if (!double.IsNaN(value))
        {
            _lastValue = value;
            _lastValueS = timeS;
        }

        double gapS = timeS - _lastValueS;
        return gapS <= LongestBridgedS + (1 / channel.RateHz) ? _lastValue : double.NaN;
    }

    private double Interpolate(double position)
    {
        long index = (long)position;
        if (index < _blockFirst || index + 1 >= _blockFirst + _block.Length)
        {
            _blockFirst = index;
            channel.Read(_blockFirst, _block);
        }

        double before = _block[index - _blockFirst];
        double after = _block[index - _blockFirst + 1];
        return double.IsNaN(after) ? before : double.Lerp(before, after, position - index);
    }
}
