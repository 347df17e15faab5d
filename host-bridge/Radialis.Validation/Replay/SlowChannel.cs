using Radialis.Recordings;

namespace Radialis.Validation.Replay;

/// <summary>A channel of movement or air pressure at any instant: filtered if it is faster than the chip, and otherwise by straight lines.</summary>
internal sealed class SlowChannel(Channel channel, double chipHz)
{
    private const double LongestBridgedS = 2;

    private readonly Resampler? _resampler =
        channel.RateHz > 1.5 * chipHz ? new Resampler(channel, 0.4 * chipHz) : null;
    private readonly double[] _block = new double[4096];
    private long _blockFirst = long.MinValue / 2;
    private (double TimeS, double Value) _known = (double.NegativeInfinity, double.NaN);

    /// <returns>The first value before the start, the last one in a short gap, and NaN in a long one.</returns>
    public double At(double timeS)
    {
        double heldS = Math.Max(timeS, channel.StartS);
        double value = _resampler?.At(heldS) ?? Between((heldS - channel.StartS) * channel.RateHz);
        _known = double.IsNaN(value) ? _known : (timeS, value);
        return timeS - _known.TimeS <= LongestBridgedS + (1 / channel.RateHz) ? _known.Value : double.NaN;
    }

    private double Between(double position)
    {
        long whole = (long)position;
        if (whole < _blockFirst || whole + 1 >= _blockFirst + _block.Length)
        {
            channel.Read(_blockFirst = whole, _block);
        }

        (double before, double after) = (_block[whole - _blockFirst], _block[whole - _blockFirst + 1]);
        return double.IsNaN(after) ? before : double.Lerp(before, after, position - whole);
    }
}
